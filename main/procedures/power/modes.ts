import { z } from 'zod';
import { withPlace } from '@shared/errors';
import { modeFields } from '@shared/wireless/dataRate';
import { MODE_COLUMNS, modeFigure, modeFindings, type ModeRow } from '@shared/wireless/modes';
import type { FieldValues, RegisterMap } from '@shared/registers/map';
import { checkLimit } from '../limits';
import { quantity } from '../parameters';
import { defineProcedure } from '../procedure';
import { restoreAfter } from '../restore';
import * as common from './common';

const MODE_STEPS = 5;

function modeOf(map: RegisterMap, compressed: number, radio: number): FieldValues {
  const channels = modeFields(map).map((_, n) =>
    common.setting(map, `channel${n}.mode`, n < compressed ? 'cht' : 'raw'),
  );
  return channels.reduce(
    (all, one) => ({ ...all, ...one }),
    common.setting(map, 'radio.enable', radio ? 'on' : 'off'),
  );
}

export const supplyByMode = defineProcedure({
  name: 'power.modes',
  title: 'Supply current by mode',
  summary: "Measure the core's current with raw and compressed channels, and the radio off and on.",
  defaultChip: 'cht16',
  needsBoard: true,
  metrics: {
    rawCurrentA: 'A',
    compressedCurrentA: 'A',
    compressionOverheadPercent: '%',
    frontEndW: 'W',
    compressorW: 'W',
    energyPerBitJ: 'J',
  },
  instruments: ['sourceMeter'],
  parameters: z.object({
    file: common.sweepFile('Compressed channels, Radio, Voltage (V) and Current (A)'),
    voltage: quantity('V', [0.1, 21], { label: 'Core voltage', help: 'Forced.' }).default(1),
    limit: quantity('A', [1e-6, 1], {
      label: 'Current limit',
      help: 'Reaching it ends the run.',
    }).default(500e-6),
    settle: common.settleParameter,
  }),

  check({ file, voltage, limit }, { map }) {
    modeFields(map);
    if (file !== undefined) return;
    checkLimit(map, 'maximumCoreV', 'a core voltage', voltage, 'V');
    checkLimit(map, 'maximumCoreA', 'a core current', limit, 'A');
  },

  async run(context, { voltage, limit, settle }) {
    const { map, board } = context;
    const meter = context.instrument('sourceMeter');
    const counts = common.steps(0, map.constants.channels, MODE_STEPS).map(Math.round);
    const modes = [0, 1].flatMap((radio) => counts.map((compressed) => ({ compressed, radio })));
    const rows: ModeRow[] = [];
    const sweep = async (): Promise<void> => {
      await meter.setVoltage({ voltageV: voltage, limitA: limit });
      await meter.setOutput(true);
      for (const mode of modes) {
        context.progress('Stepping the modes', rows.length / modes.length);
        await board.chip.write(modeOf(map, mode.compressed, mode.radio), 'supply current');
        await common.settle(context, settle);
        rows.push({ ...mode, ...(await meter.measure()) });
        context.report({ figures: [modeFigure(rows)] });
      }
    };
    const before = await board.chip.read(Object.keys(modeOf(map, 0, 0)));
    await restoreAfter(board.chip, before, () =>
      common.whileRouted(context, 'core', [meter], sweep),
    );
    common.saveSweep(context, MODE_COLUMNS, rows);
    context.report(modeFindings(rows, map));
  },

  runOnFile(context, { file }) {
    const rows = common.readSweep(file!, MODE_COLUMNS);
    context.report(withPlace(file!, () => modeFindings(rows, context.map)));
    return Promise.resolve();
  },
});
