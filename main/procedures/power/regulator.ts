import { z } from 'zod';
import { NOTES } from '@shared/contract/notes';
import { inputError } from '@shared/errors';
import {
  regulationFindings,
  REGULATOR_COLUMNS,
  type RegulatorRow,
} from '@shared/wireless/regulation';
import { checkLimit } from '../limits';
import { choice, quantity } from '../parameters';
import { defineProcedure } from '../procedure';
import * as common from './common';
import { whileLoaded } from './loaded';

const [INPUT_STEPS, LOAD_STEPS] = [17, 11];
/** The line sweep's load, as a share of the largest. */
const LINE_LOAD = 0.4;

const volts = (label: string, help: string): z.ZodType<number> =>
  quantity('V', [0.1, 6], { label, help });

export const regulator = defineProcedure({
  name: 'power.regulator',
  title: 'Line and load regulation',
  summary: "Sweep the LDO's input and its load, and fit the slopes of its output.",
  defaultChip: 'cht16',
  needsBoard: true,
  metrics: {
    lineRegulationMvPerV: 'mV/V',
    loadRegulationMvPerMa: 'mV/mA',
    outputV: 'V',
    lowestInputV: 'V',
    regulatorPercent: '%',
  },
  instruments: ['supply', 'sourceMeter'],
  parameters: z.object({
    file: common.sweepFile('Input (V), Load (A) and Output (V)'),
    from: volts('Lowest input', 'Points in dropout are left out of the fit.').default(1.1),
    to: volts('Highest input', 'The load is swept halfway between the two.').default(1.9),
    load: quantity('A', [1e-6, 1], {
      label: 'Largest load',
      help: 'The input is swept at 40 % of it.',
    }).default(1e-3),
    limit: quantity('A', [2e-3, 5], {
      label: 'Current limit',
      help: 'Of the supply. Reaching it ends the run.',
    }).default(5e-3),
    wires: choice(['4', '2'], {
      label: 'Wires',
      help: "With two, the leads' resistance counts as load regulation.",
    }).default('4'),
    settle: common.settleParameter,
  }),

  check({ file, from, to, load, limit }, { map }) {
    if (file !== undefined) return;
    if (to - from < 0.1 - 1e-9) {
      throw inputError('bad-parameter', 'The input spans under 100 mV; raise --to above --from.');
    }
    checkLimit(map, 'maximumRectifiedV', "a regulator's input", to, 'V');
    checkLimit(map, 'maximumRegulatorA', "a regulator's current", limit, 'A');
    checkLimit(map, 'maximumLoadA', 'a load', load, 'A');
    // The source meter's own limit is this constant, so the map must have it.
    checkLimit(map, 'maximumCoreV', 'an output', 0, 'V');
  },

  async run(context, { from, to, load, limit, wires, settle }) {
    const points = [
      ...common.steps(to, from, INPUT_STEPS).map((inputV) => [inputV, LINE_LOAD * load]),
      ...common.steps(0, load, LOAD_STEPS).map((loadA) => [(from + to) / 2, loadA]),
    ];
    const bench = {
      route: 'regulator',
      limitA: limit,
      limitV: context.map.constants.maximumCoreV,
      isFourWire: wires === '4',
      settleS: settle,
    } as const;
    const rows: RegulatorRow[] = [];
    await whileLoaded(context, bench, async (step) => {
      for (const [supplyV, loadA] of points) {
        context.progress('Sweeping the regulator', rows.length / points.length);
        rows.push({ ...(await step(supplyV, loadA)), loadA });
      }
    });
    if (wires === '2') context.warn(NOTES.twoWires);
    common.saveSweep(context, REGULATOR_COLUMNS, rows);
    context.report(regulationFindings(rows));
  },

  runOnFile(context, { file }) {
    context.report(regulationFindings(common.readSweep(file!, REGULATOR_COLUMNS)));
    return Promise.resolve();
  },
});
