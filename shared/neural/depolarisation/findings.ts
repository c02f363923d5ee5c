import type { LineFigure, TableFigure, TracesFigure } from '../../contract/figure';
import { metric, noMetric, type Findings } from '../../contract/findings';
import { isValue, storable, thinEvents, traceOf } from '../../figures/traces';
import type { Cell } from '../../formats/csv';
import { indices, sum } from '../../math/arrays';
import { Envelope } from '../../math/envelope';
import { fitLine } from '../../math/regression';
import { formatInFileUnit, formatNumber } from '../../text/quantity';
import type { Rule, Verdict } from './detector';
import type { ChannelShift, Survey, SurveyedChannel } from './survey';

const COLUMNS = 1200;
const MOST_TABLE_ROWS = 200;

const VERDICTS: Record<Verdict, string> = {
  depolarisation: 'depolarisation',
  noFall: 'no lasting fall of high sequencies',
  step: 'a step, too sudden for tissue',
  hidden: 'too little signal follows to judge',
  simultaneous: 'on its channels at once, not spreading',
};

/** `pitchMm` is the distance between neighbouring channels of a strip. */
export function surveyFindings(survey: Survey, rule: Rule, pitchMm: number | undefined): Findings {
  const { waves, setAside, channels, binS } = survey;
  const speeds = waves.map((wave) => speedOf(wave, pitchMm));
  const known = speeds.filter((speed) => speed !== null);
  const speedLabel = 'Speed along the strip';
  const describe = ({ lane, ...shift }: ChannelShift): object => ({
    channel: channels[lane].name,
    unit: channels[lane].unit,
    ...shift,
  });
  const judgedS = (binS * sum(channels.map(({ judgedBins }) => judgedBins))) / channels.length;
  return {
    metrics: {
      waves: metric('Waves', waves.length),
      channelEvents: metric('Events on channels', waves.flat().length),
      shiftsSetAside: metric('Shifts set aside', setAside.length),
      judgedS: metric('Time judged per channel', judgedS, 's'),
      ...(pitchMm && {
        speedMmPerMin:
          known.length > 0
            ? metric(speedLabel, sum(known) / known.length, 'mm/min', 'fitted')
            : noMetric(speedLabel, 'mm/min', 'no wave ran along three channels'),
      }),
    },
    details: {
      binS,
      waves: waves.map((wave, index) => ({
        onsetS: wave[0].onsetS,
        speedMmPerMin: speeds[index],
        events: wave.map(describe),
      })),
      setAside: setAside.map(describe),
    },
    figures: [
      lanesFigure(survey, 'Slow potential, from sequency 0', ({ level, unit }) => [level, unit]),
      energiesFigure(survey, rule),
      lanesFigure(survey, 'High-sequency energy', ({ highDb }) => [highDb, 'dB']),
      ...tables(survey),
    ],
  };
}

/** Null unless the onsets lie near a line, as those of a front that runs along a strip do. */
function speedOf(wave: ChannelShift[], pitchMm: number | undefined): number | null {
  if (!pitchMm || wave.length < 3) return null;
  const lanes = wave.map(({ lane }) => lane);
  const onsetsS = wave.map(({ onsetS }) => onsetS);
  const [forth, back] = [fitLine(lanes, onsetsS), fitLine(onsetsS, lanes)];
  // The product of the two slopes is r².
  if (!forth || !back || forth.slope * back.slope < 0.8) return null;
  return (60 * pitchMm) / Math.abs(forth.slope);
}

function lanesFigure(
  { channels, binS, durationS, waves, gaps }: Survey,
  title: string,
  valuesOf: (channel: SurveyedChannel) => [Float32Array, string],
): TracesFigure {
  const lanes = channels.map((channel) => {
    const [values, unit] = valuesOf(channel);
    const perBucket = Math.ceil(values.length / COLUMNS);
    const envelope = new Envelope(Math.ceil(values.length / perBucket), perBucket);
    envelope.add(0, values);
    // A bin's value belongs at its middle.
    const trace = traceOf(envelope, perBucket === 1 ? 0.5 : 0, 1 / binS);
    return { label: channel.name, unit, traces: [trace] };
  });
  const marks = waves.map(([{ onsetS }], index) => ({ timeS: onsetS, text: `wave ${index + 1}` }));
  const frame = { title, startS: 0, endS: durationS, traceLabels: [title] };
  return storable(thinEvents({ kind: 'traces', ...frame, lanes, marks, gaps }, COLUMNS));
}

/** Of the channel with the most events. Where bins share a point, it is the one nearest an event. */
function energiesFigure({ channels, waves, binS }: Survey, rule: Rule): LineFigure {
  const eventsOn = channels.map((_, lane) => waves.flat().filter((event) => event.lane === lane));
  const [lane] = indices(channels.length).sort(
    (a, b) =>
      eventsOn[b].length - eventsOn[a].length || channels[b].judgedBins - channels[a].judgedBins,
  );
  const { name, lowDb, highDb } = channels[lane];
  const perPoint = Math.ceil(lowDb.length / COLUMNS);
  const x = indices(Math.ceil(lowDb.length / perPoint)).map((at) => (at + 0.5) * perPoint * binS);
  const extremes = (values: Float32Array, side: 'low' | 'high'): (number | null)[] => {
    const envelope = new Envelope(x.length, perPoint);
    envelope.add(0, values);
    return Array.from(envelope[side], (value) =>
      isValue(value) ? Number(value.toFixed(2)) : null,
    );
  };
  return {
    kind: 'line',
    title: `Both energies on ${name}`,
    x: { label: 'Time', unit: 's' },
    y: { label: 'Over the baseline', unit: 'dB' },
    series: [
      { label: 'Low sequency', style: 'line', x, y: extremes(lowDb, 'high') },
      { label: 'High sequencies', style: 'line', x, y: extremes(highDb, 'low') },
    ],
    guides: [
      { axis: 'y', value: rule.riseDb, label: 'Rise' },
      { axis: 'y', value: -rule.fallDb, label: 'Fall' },
    ],
    spans: eventsOn[lane].map(({ onsetS, fall }) => ({
      from: Math.min(onsetS, fall!.startS),
      to: fall!.endS,
      label: 'Detected',
    })),
  };
}

function tables({ channels, waves, setAside }: Survey): TableFigure[] {
  const columns = ['Channel', 'Onset (s)', 'Shift', 'Rise (dB)'];
  const cellsOf = ({ lane, onsetS, size, riseDb }: ChannelShift): Cell[] => [
    channels[lane].name,
    onsetS.toFixed(1),
    formatInFileUnit(size, channels[lane].unit, 3),
    riseDb.toFixed(1),
  ];
  const events = waves.flatMap((wave, index) =>
    wave.map((event) => {
      const { depthDb, startS, endS, isOpen } = event.fall!;
      const length = `${isOpen ? '≥ ' : ''}${formatNumber(endS - startS)}`;
      return [index + 1, ...cellsOf(event), depthDb.toFixed(1), length];
    }),
  );
  const others = setAside.map((shift) => [...cellsOf(shift), VERDICTS[shift.verdict]]);
  const table = (title: string, titles: string[], rows: Cell[][]): TableFigure => ({
    kind: 'table',
    title:
      rows.length > MOST_TABLE_ROWS
        ? `${title}: the first ${MOST_TABLE_ROWS} of ${rows.length}; the run's JSON has all`
        : title,
    columns: titles,
    rows: rows.slice(0, MOST_TABLE_ROWS),
  });
  return [
    table('Events', ['Wave', ...columns, 'Fall (dB)', 'Fall lasts (s)'], events),
    table('Shifts set aside', [...columns, 'Why'], others),
  ].filter(({ rows }) => rows.length > 0);
}
