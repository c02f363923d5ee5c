import { z } from 'zod';
import {
  LINK_COLUMNS,
  linkFindings,
  realPowerW,
  wholeCycles,
  type LinkRow,
} from '@shared/wireless/link';
import { checkLimit } from '../limits';
import { quantity } from '../parameters';
import { defineProcedure } from '../procedure';
import * as common from './common';
import { whileLoaded } from './loaded';
import { captureInRange } from './ranging';

const LOAD_STEPS = 8;
const CYCLES = 10;
const FIRST_RANGES_V = [8, 0.4, 8, 0.4];
const TRIGGER_V = 0.05;

const shunt = (label: string, channel: number): z.ZodDefault<z.ZodType<number>> =>
  quantity('Ω', [1e-3, 1e5], {
    label,
    help: `Volts on channel ${channel} for each ampere.`,
  }).default(100);

export const link = defineProcedure({
  name: 'power.link',
  title: 'Link and rectifier efficiency',
  summary: 'Step the load of the rectifier, and follow the power from the driving coil to it.',
  defaultChip: 'cht16',
  needsBoard: true,
  metrics: { linkPercent: '%', rectifierPercent: '%', overallPercent: '%' },
  instruments: ['supply', 'sourceMeter', 'oscilloscope'],
  parameters: z.object({
    file: common.sweepFile('Coil (W), Rectifier input (W) and Output (W)'),
    power: quantity('W', [1e-9, 10], {
      label: 'Rectified power',
      help: 'Where the efficiencies are read.',
    }).default(401.45e-6),
    drive: quantity('V', [0.1, 6], { label: 'Drive', help: "The coil driver's supply." }).default(
      3,
    ),
    limit: quantity('A', [2e-3, 5], {
      label: 'Current limit',
      help: 'Of the supply. Reaching it ends the run.',
    }).default(10e-3),
    load: quantity('A', [1e-6, 1], {
      label: 'Largest load',
      help: `Reached in ${LOAD_STEPS} steps.`,
    }).default(800e-6),
    frequency: quantity('Hz', [1e3, 1e9], {
      label: 'Link frequency',
      help: 'Roughly; it sets the time base.',
    }).default(8e6),
    coilShunt: shunt('Coil shunt', 2),
    rectifierShunt: shunt('Rectifier shunt', 4),
    settle: common.settleParameter,
  }),

  check({ file, drive, limit, load }, { map }) {
    if (file !== undefined) return;
    checkLimit(map, 'maximumCoilDriverV', 'a drive', drive, 'V');
    checkLimit(map, 'maximumCoilDriverA', "a driver's current", limit, 'A');
    checkLimit(map, 'maximumLoadA', 'a load', load, 'A');
    // The source meter's own limit is this constant, so the map must have it.
    checkLimit(map, 'maximumRectifiedV', 'an output', 0, 'V');
  },

  async run(context, { power, drive, limit, load, frequency, settle, ...shunts }) {
    const bench = {
      route: 'link',
      limitA: limit,
      limitV: context.map.constants.maximumRectifiedV,
      isFourWire: false,
      settleS: settle,
    } as const;
    const channels = FIRST_RANGES_V.map((rangeV) => ({ rangeV, isFiftyOhms: false }));
    const settings = { channels, spanS: CYCLES / frequency, triggerV: TRIGGER_V };
    const rows: LinkRow[] = [];
    await whileLoaded(context, bench, async (step) => {
      for (const loadA of common.steps(load / LOAD_STEPS, load, LOAD_STEPS)) {
        context.progress('Stepping the load', rows.length / LOAD_STEPS);
        const { outputV } = await step(drive, loadA);
        const traces = (await captureInRange(context, settings)).channels;
        const { from, to } = wholeCycles(traces[0].volts);
        const [coil, coilShunt, input, inputShunt] = traces.map(({ volts }) =>
          volts.subarray(from, to),
        );
        rows.push({
          coilW: realPowerW(coil, coilShunt, shunts.coilShunt),
          rectifierW: realPowerW(input, inputShunt, shunts.rectifierShunt),
          outputW: outputV * loadA,
        });
        context.report({ figures: linkFindings(rows, power).figures });
      }
    });
    common.saveSweep(context, LINK_COLUMNS, rows);
    context.report(linkFindings(rows, power));
  },

  runOnFile(context, { file, power }) {
    context.report(linkFindings(common.readSweep(file!, LINK_COLUMNS), power));
    return Promise.resolve();
  },
});
