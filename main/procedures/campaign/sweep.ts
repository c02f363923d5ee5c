import { z } from 'zod';
import { parseLimits } from '@shared/campaign/limits';
import { inputError } from '@shared/errors';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import { indices } from '@shared/math/arrays';
import type { RegisterMap } from '@shared/registers/map';
import { checkProfilePath } from '../../files/profiles';
import { KIND_NAMES, type InstrumentKind } from '../../instruments/kinds';
import { checkMetricLimit } from '../metricUnits';
import { choice, file, quantity, text, texts } from '../parameters';
import { defineProcedure, type Procedure } from '../procedure';
import { virtualChannelParameters } from '../serdes/common';
import { checkInstruments, instrumentAxis, parseAxis, settingsAt, type Axis } from './axes';
import { checkCall, instrumentsOf, parseCall, type Call } from './call';
import { CURRENT_READERS, runSweep } from './runSweep';

const MOST_POINTS = 4096;

const parameters = z.object({
  axes: texts({
    label: 'What to sweep',
    help: 'NAME=RANGE, once or twice. NAME is a field, option.NAME of the procedure, or a setting such as supply.voltage. RANGE is 0..15, 1V..2V:0.1V, 10..1k:20log, a list, or all.',
    placeholder: 'name=range',
    positional: true,
  }),
  measure: text({
    label: 'Procedure',
    help: 'What to run at each point, perhaps with options: "serdes bathtub --lane 3".',
    placeholder: 'procedure',
  }),
  with: texts({
    label: 'Its options',
    help: 'Another way to give one. May be given many times.',
    placeholder: 'name=value',
  }).optional(),
  metric: text({
    label: 'Metric',
    help: "The one to plot, by its name in the JSON. By default the procedure's first.",
    placeholder: 'name',
  }).optional(),
  goal: choice(['max', 'min'], {
    label: 'Best is',
    help: 'By default min for errors, jitter, noise and power, and max for the rest.',
  }).optional(),
  limit: text({
    label: 'Limit',
    help: 'Marks the points that pass: ">= 0.2", or "1..2".',
    placeholder: 'limit',
  }).optional(),
  settle: quantity('s', [0, 3600], {
    label: 'Settling time',
    help: 'Waited before each measurement.',
    placeholder: 'time',
  }).default(0),
  leave: choice(['restored', 'best'], {
    label: 'Leave the fields',
    help: 'As they were, or at the best point.',
  }).default('restored'),
  out: file(
    'outputFile',
    YAML_EXTENSIONS,
    { label: 'Profile', help: "Save the best point's fields." },
    checkProfilePath,
  ).optional(),
});

export type SweepParameters = z.output<typeof parameters>;

export interface SweepPlan {
  call: Call;
  /** Those of one value too. */
  axes: Axis[];
  /** Each point's place on every axis. The first axis moves fastest. */
  places: number[][];
}

/** `procedures` are those that it can measure with. */
export function sweepOver(procedures: readonly Procedure[]): Procedure {
  const callOf = (given: SweepParameters): Call =>
    parseCall(
      procedures,
      given.measure,
      (given.with ?? []).map((pair) => [
        pair.split('=')[0].trim(),
        pair.slice(pair.indexOf('=') + 1).trim(),
      ]),
    );

  function planOf(given: SweepParameters, map: RegisterMap): SweepPlan {
    const call = callOf(given);
    const axes = given.axes.map((typed) => parseAxis(typed, map, call));
    const lengths = axes.map(({ labels }) => labels.length);
    const total = lengths.reduce((product, length) => product * length, 1);
    const moving = lengths.filter((length) => length > 1).length;
    if (
      moving < 1 ||
      moving > 2 ||
      total > MOST_POINTS ||
      new Set(axes.map(({ name }) => name.toLowerCase())).size < axes.length
    ) {
      throw inputError(
        'bad-range',
        `This sweep has ${moving} moving axes and ${total} points; give one or two that differ, with up to ${MOST_POINTS} points.`,
      );
    }
    const strideOf = (axis: number): number =>
      lengths.slice(0, axis).reduce((product, length) => product * length, 1);
    return {
      call,
      axes,
      places: indices(total).map((point) =>
        lengths.map((length, axis) => Math.floor(point / strideOf(axis)) % length),
      ),
    };
  }

  return defineProcedure({
    name: 'sweep',
    title: 'Sweep',
    summary:
      'Step one or two fields or settings, and run a procedure at each point, for a curve or a shmoo plot.',
    needsBoard: true,
    metrics: { best: null, points: '', passingPoints: '' },
    virtualChannel: virtualChannelParameters,
    parameters,

    specialise(given) {
      const call = callOf(given);
      const swept = given.axes.flatMap((typed): InstrumentKind[] =>
        [instrumentAxis(typed)?.kind ?? []].flat(),
      );
      const shared = swept.find((kind) => instrumentsOf(call).includes(kind));
      if (shared)
        throw inputError(
          'bad-range',
          `"${call.procedure.title}" sets the ${KIND_NAMES[shared]} itself; sweep one of its options, as option.NAME.`,
        );
      return {
        title: `Sweep: ${call.procedure.title}`,
        defaultChip: call.procedure.defaultChip,
        instruments: [...new Set([...swept, ...instrumentsOf(call)])],
      };
    },

    check(given, setting) {
      const { call, axes, places } = planOf(given, setting.map);
      const { fields, instruments } = settingsAt(axes, places[0]);
      const { procedure, typed } = call;
      const usesBoard = procedure.needsBoard && !(procedure.runOnFile && typed.file);
      if (!usesBoard && Object.keys({ ...fields, ...instruments }).length > 0) {
        throw inputError(
          'bad-range',
          `"${procedure.title}" does not look at the board here; sweep one of its options, as option.NAME.`,
        );
      }
      const checked = new Set<string>();
      const units: Record<string, string | null> = Object.fromEntries(
        CURRENT_READERS.filter((kind) => instruments[kind]).map((kind) => [`${kind}CurrentA`, 'A']),
      );
      for (const settings of places.map((at) => settingsAt(axes, at))) {
        checkInstruments(settings, setting.map);
        const key = JSON.stringify(settings.options);
        if (checked.has(key)) continue;
        checked.add(key);
        const atPoint = { procedure, typed: { ...typed, ...settings.options } };
        Object.assign(units, checkCall(atPoint, setting, setting.isToCome));
      }
      const limits = given.limit ? parseLimits(given.limit) : {};
      if (given.metric) checkMetricLimit(procedure.title, units, given.metric, limits);
    },

    run: (context, given) => runSweep(context, planOf(given, context.map), given),
  });
}
