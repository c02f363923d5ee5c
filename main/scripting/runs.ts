import { z } from 'zod';
import { homeFolder } from '../files/home';
import { RunStore } from '../runs/store';
import { checked, checkedPath, promised } from './arguments';
import type * as Api from './chipbench';

const runsSchema = z
  .array(z.union([z.string(), z.object({ folder: z.string() }).transform(({ folder }) => folder)]))
  .min(1);

const store = (): RunStore => new RunStore(homeFolder());

export const listRuns: typeof Api.listRuns = () => promised(() => store().list());

export const loadRun: typeof Api.loadRun = (name) =>
  promised(() => store().load(checked('name', z.string(), name)).run);

export const writeReport: typeof Api.writeReport = async (given, path) => {
  const runs = checked('runs', runsSchema, given).map((name) => store().open(name));
  await (await import('../reports/writeReport')).writeReport(runs, checkedPath(path));
};
