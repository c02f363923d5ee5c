import { limitsIn, parseLimits, verdictOf } from '@shared/campaign/limits';
import { bestPoint, sweepFigure, usualGoal, type SweepPoint } from '@shared/campaign/sweep';
import type { SweepDetails } from '@shared/contract/campaign';
import type { Metric, Run } from '@shared/contract/run';
import { formatMetric } from '@shared/contract/runText';
import { ChipbenchError, inputError } from '@shared/errors';
import { writeCsv } from '@shared/formats/csv';
import { asValues, isPolled, isSetting, type FieldCodes } from '@shared/registers/map';
import { count, listAlternatives, quote } from '@shared/text/phrases';
import { writeProfile } from '../../files/profiles';
import { writeFileAtomically } from '../../files/write';
import type { InstrumentKind } from '../../instruments/kinds';
import { metric, noMetric, type BoardContext, type StepResult } from '../procedure';
import { restoreAfter } from '../restore';
import { settingsAt } from './axes';
import { SWEPT_INSTRUMENTS } from './instrumentAxes';
import type { SweepParameters, SweepPlan } from './sweep';

const REPORT_INTERVAL_MS = 200;
const MOST_TABLE_ROWS = 100;
/** A sweep that sets one of these adds its current as a metric. */
export const CURRENT_READERS = ['supply', 'sourceMeter'] as const;

interface Taken {
  place: number[];
  metrics: Run['metrics'];
  error?: StepResult['error'];
}

export async function runSweep(
  context: BoardContext,
  plan: SweepPlan,
  given: SweepParameters,
): Promise<void> {
  const { map, board, signal } = context;
  const now = await board.snapshot();
  const before = Object.fromEntries(
    map.fields
      .filter((field) => isSetting(field) && isPolled(field))
      .map(({ name }) => [name, now[name]]),
  );
  const taken: Taken[] = [];
  let reportedAtMs = 0;
  let best: FieldCodes | undefined;
  await restoreAfter(
    board.chip,
    before,
    async () => {
      try {
        for (const place of plan.places) {
          signal.throwIfAborted();
          taken.push(await takePoint(context, plan, given, place, taken.length));
          if (performance.now() - reportedAtMs < REPORT_INTERVAL_MS) continue;
          report(context, plan, given, taken);
          reportedAtMs = performance.now();
        }
      } finally {
        // Before any switch on the board moves back.
        for (const kind of Object.keys(settingsAt(plan.axes, plan.places[0]).instruments)) {
          await context
            .instrument(kind as 'supply')
            .setOutput(false)
            .catch(() => undefined);
        }
        best = report(context, plan, given, taken);
        saveTable(context, plan, taken);
      }
    },
    () => asValues((given.leave === 'best' && best) || {}),
  );
  const faults = taken.flatMap(({ error }) => error ?? []);
  if (faults.length === taken.length) throw new ChipbenchError(faults[0]);
  if (faults.length > 0)
    context.warn(
      `${count(faults.length, 'point')} gave no result, the first because: ${faults[0].message}`,
    );
  if (given.out && best)
    writeProfile(
      context.output('out', given.out),
      { values: asValues(best), simulated: board.chip.bridge.identity.virtual },
      map,
    );
}

async function takePoint(
  context: BoardContext,
  { call, axes, places }: SweepPlan,
  { settle }: SweepParameters,
  place: number[],
  done: number,
): Promise<Taken> {
  const { fields, options, instruments } = settingsAt(axes, place);
  const name = axes
    .flatMap(({ name, labels }, axis) =>
      labels.length > 1 ? `${name} ${labels[place[axis]]}` : [],
    )
    .join(', ');
  context.progress(name, done / places.length);
  await context.board.program(asValues(fields), 'sweep', context.warn);
  for (const [kind, settings] of Object.entries(instruments))
    await SWEPT_INSTRUMENTS[kind as InstrumentKind]!.apply(context, settings);
  if (settle > 0) await context.board.chip.sequence([{ waitUs: 1e6 * settle }], 'settling');
  const { run, error } = await context.runStep(
    call.procedure,
    { ...call.typed, ...options },
    {
      isKept: false,
      onProgress: ({ fraction = 0 }) => context.progress(name, (done + fraction) / places.length),
    },
  );
  if (error?.kind === 'cancelled' || error?.code === 'output-on') throw new ChipbenchError(error);
  if (run?.source === 'simulated') context.markSimulated();
  const moved = Object.keys(fields).find(
    (field) => (run?.registers?.after?.[field] ?? fields[field]) !== fields[field],
  );
  if (moved)
    context.warn(
      `"${call.procedure.title}" changed ${moved} itself, so its results are not those of the swept values.`,
    );
  const metrics = { ...(!error && run?.metrics) };
  for (const kind of CURRENT_READERS.filter((each) => instruments[each] && !error)) {
    metrics[`${kind}CurrentA`] = await context
      .instrument(kind)
      .measure()
      .then(
        ({ currentA }) => metric('Supply current', currentA, 'A'),
        (failure: Error) => noMetric('Supply current', 'A', failure.message),
      );
  }
  return { place, metrics, error };
}

/** Returns the fields of the best point. */
function report(
  context: BoardContext,
  { call, axes }: SweepPlan,
  given: SweepParameters,
  taken: readonly Taken[],
): FieldCodes | undefined {
  const names = [...new Set(taken.flatMap(({ metrics }) => Object.keys(metrics)))];
  const name = given.metric
    ? names.find((each) => each.toLowerCase() === given.metric!.toLowerCase())
    : names.at(0);
  if (names.length === 0) return undefined;
  if (!name)
    throw inputError(
      'bad-parameter',
      `"${call.procedure.title}" gave no ${quote(given.metric!)} with these options; use ${listAlternatives(names)}.`,
    );
  const { label, unit } = taken.find(({ metrics }) => name in metrics)!.metrics[name];
  const limits = given.limit ? limitsIn(unit, parseLimits(given.limit)) : undefined;
  const isMoving = (_: unknown, axis: number): boolean => axes[axis].labels.length > 1;
  const moving = axes.filter(isMoving);
  const points = taken.map(({ place, metrics, error }): SweepPoint => ({
    at: place.filter(isMoving),
    metric: {
      ...((metrics[name] as Metric | undefined) ??
        noMetric(label, unit, error?.message ?? 'it was not reported')),
      limits,
    },
  }));
  const goal = given.goal ?? usualGoal(name);
  const best = bestPoint(points, goal);
  const labelsOf = ({ at }: SweepPoint): string[] =>
    moving.map(({ labels }, axis) => labels[at[axis]]);
  const at =
    best && Object.fromEntries(labelsOf(best).map((text, axis) => [moving[axis].name, text]));
  const fields = best && settingsAt(axes, taken[points.indexOf(best)].place).fields;
  const bestLabel = `${goal === 'max' ? 'Highest' : 'Lowest'}: ${label}`;
  const details: SweepDetails = {
    measure: call.procedure.name,
    metric: name,
    axes: moving.map(({ name, labels }) => ({ name, labels })),
    points: points.map((point) => ({
      at: labelsOf(point),
      value: point.metric.value,
      qualifier: point.metric.qualifier,
      reason: point.metric.reason,
    })),
    best: at && fields && { at, fields },
  };
  const rows = points.map((point) => [...labelsOf(point), formatMetric(point.metric)]);
  context.report({
    metrics: {
      best: best
        ? {
            ...best.metric,
            limits: undefined,
            label: `${bestLabel}, at ${Object.entries(at!)
              .map((pair) => pair.join(' '))
              .join(', ')}`,
          }
        : noMetric(bestLabel, unit, 'no point has a value'),
      points: metric('Points', points.length),
      ...(limits && {
        passingPoints: metric(
          'Points within the limit',
          points.filter((point) => verdictOf(point.metric) === 'pass').length,
        ),
      }),
    },
    details: { ...details },
    figures: [
      sweepFigure(moving, points, { ...noMetric(label, unit, ''), limits }, best),
      ...(moving.length === 1 && moving[0].labels.length <= MOST_TABLE_ROWS
        ? [{ kind: 'table' as const, title: 'Each point', columns: [moving[0].name, label], rows }]
        : []),
    ],
  });
  return fields;
}

/** Every metric of every point. One that is a bound has that said beside it. */
function saveTable({ output }: BoardContext, { axes }: SweepPlan, taken: readonly Taken[]): void {
  const names = [...new Set(taken.flatMap(({ metrics }) => Object.keys(metrics)))];
  const rows = taken.map(({ place, metrics, error }) => [
    ...axes.map(({ positions, labels }, axis) => (positions ?? labels)[place[axis]]),
    ...names.map((name) => (metrics[name] as Metric | undefined)?.value ?? null),
    error?.message ??
      Object.entries(metrics)
        .flatMap(([name, { qualifier }]) => (qualifier ? `${name}: ${qualifier}` : []))
        .join('; '),
  ]);
  const headings = [
    ...axes.map(({ name, unit, positions }) => (unit && positions ? `${name} (${unit})` : name)),
    ...names,
    'notes',
  ];
  writeFileAtomically(output('points', 'points.csv'), writeCsv([headings, ...rows]));
}
