import { z } from 'zod';
import { inputError } from '@shared/errors';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import { indices } from '@shared/math/arrays';
import { CHANNEL_MODES } from '@shared/neural/cht';
import { modeCode, modeRole } from '@shared/neural/chtScheme';
import { rowRole, rowRoles } from '@shared/neural/lut';
import { parseRows } from '@shared/neural/presets';
import { codecOf } from '@shared/neural/schemes';
import { findRole } from '@shared/registers/map';
import { parseIndexList } from '@shared/text/ranges';
import { NeuralDriver } from '../../chips/neuralDriver';
import { readDecoder, writeProfile } from '../../files/profiles';
import { choice, file, parseChoice, text } from '../parameters';
import { defineProcedure, metric } from '../procedure';
import { NEURAL_CHIP, settingsTable } from './common';

export const program = defineProcedure({
  name: 'neural.program',
  title: 'Program LUTs',
  summary: "Write the channels' LUTs and modes, and verify them by reading back.",
  ...NEURAL_CHIP,
  needsBoard: true,
  metrics: { verifiedFields: '', neededBaud: 'baud' },
  parameters: z.object({
    rows: text({
      label: 'Rows',
      help: 'low-pass, band-pass-1 to band-pass-7, or 8 indices. One for all channels, or one for each, between semicolons.',
      placeholder: 'rows',
    }).optional(),
    order: choice(['natural', 'sequency'], {
      label: 'Order',
      help: 'How the indices of the rows are meant. The LUT always holds natural ones.',
    }).default('natural'),
    mode: text({
      label: 'Mode',
      help: 'raw or cht. One for all channels, or one for each, between semicolons.',
      placeholder: 'mode',
    }).optional(),
    chipChannels: text({
      label: 'Chip channels',
      help: 'Numbers from 0 or ranges. By default all.',
      placeholder: 'list',
    }).optional(),
    decoderFrom: file('inputFile', YAML_EXTENSIONS, {
      label: 'Decoder profile',
      help: 'Take the learned decoder from this profile, and none of its fields.',
    }).optional(),
    out: file('outputFile', YAML_EXTENSIONS, {
      label: 'Profile',
      help: 'Also save the result as a profile.',
    }).optional(),
  }),

  check({ rows, mode }, { map }) {
    const lacking =
      (rows && !findRole(map, rowRole(0, 0)) && 'LUTs') ||
      (mode && !findRole(map, modeRole(0)) && 'modes');
    if (!lacking) return;
    throw inputError(
      'bad-parameter',
      `${map.chip} has no ${lacking}; set its fields with "neural tune" or "reg write".`,
    );
  },

  async run({ map, board, profile, warn, report, output }, parameters) {
    const { rows, order, mode, chipChannels, decoderFrom, out } = parameters;
    if (!rows && !mode && !profile && !decoderFrom) {
      throw inputError(
        'bad-parameter',
        'There is nothing to program; give rows, a mode or a profile.',
      );
    }
    const driver = new NeuralDriver(map);
    const targets = chipChannels
      ? parseIndexList(chipChannels, {
          noun: 'chip channel',
          first: 0,
          last: driver.channels.length - 1,
        })
      : indices(driver.channels.length);
    const rowsByTarget = forEachTarget(rows, targets.length, (typed) => parseRows(typed, order));
    const modes = forEachTarget(mode, targets.length, (typed) =>
      parseChoice(CHANNEL_MODES, typed, 'Mode'),
    );
    const roles: Record<string, number> = {};
    targets.forEach((channel, index) => {
      Object.assign(roles, rowRoles(channel, rowsByTarget.at(index) ?? []));
      if (modes.length > 0) roles[modeRole(channel)] = modeCode(map, channel, modes[index]);
    });
    const decoder = decoderFrom && readDecoder(decoderFrom, map.chip);

    const readBack = await board.program(driver.valuesFor(roles), 'neural.program', warn);
    if (decoder) board.learnedDecoder = decoder;
    const values = await board.snapshot();
    if (out)
      writeProfile(
        output('out', out),
        { values, decoder: board.learnedDecoder, simulated: board.chip.bridge.identity.virtual },
        map,
      );

    const configuration = driver.configuration(values);
    const verifiedFields = Object.keys({ ...profile?.values, ...readBack }).length;
    report({
      metrics: {
        verifiedFields: metric('Fields written and verified', verifiedFields),
        neededBaud: metric('Line rate needed', driver.neededBaud(values), 'baud'),
      },
      details: codecOf(configuration).describe(driver.channels.length).details,
      figures: [settingsTable('LUTs as read back', configuration)],
    });
  },
});

function forEachTarget<Value>(
  typed: string | undefined,
  targetCount: number,
  parse: (part: string) => Value,
): Value[] {
  const values = typed?.split(';').map(parse) ?? [];
  if (values.length === 1) return indices(targetCount).map(() => values[0]);
  if (values.length === 0 || values.length === targetCount) return values;
  throw inputError(
    'bad-parameter',
    `${values.length} entries do not fit ${targetCount} channels; give one for all, or one for each.`,
  );
}
