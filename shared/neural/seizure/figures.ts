import type {
  HeatMapFigure,
  LineFigure,
  Series,
  SurfaceFigure,
  TableFigure,
} from '../../contract/figure';
import type { Recording, Span } from '../../formats/recording';
import { indices, sum } from '../../math/arrays';
import { hadamardTransform, sequencyOrder } from '../../math/hadamard';
import { WINDOW_SAMPLES } from '../cht';
import { energyDb, rowAxisLabel } from '../energyFigure';
import { rowColumns } from '../lut';
import type { ScoreTrack } from './alarms';
import { electrodeLabel, type Detector, type Electrode } from './detector';
import type { Fit } from './fit';

const SCORE_POINTS = 2000;
const SPECTROGRAM_COLUMNS = 240;
const MOST_SPECTROGRAM_WINDOWS = 2 ** 14;
const BY_SEQUENCY = sequencyOrder(WINDOW_SAMPLES);

const rounded = (value: number): number | null =>
  Number.isFinite(value) ? Number(value.toPrecision(4)) : null;

export interface ScoredStretch {
  durationS: number;
  track: ScoreTrack;
  threshold: number;
  alarmsS: readonly number[];
  falseAlarmsS: readonly number[];
  seizures: readonly Span[];
}

/** The recordings end to end. Where a point covers many windows, it is the highest. */
export function scoreFigure(title: string, stretches: readonly ScoredStretch[]): LineFigure {
  const stride = Math.ceil(sum(stretches.map(({ track }) => track.endsS.length)) / SCORE_POINTS);
  const series = (label: string, style: Series['style'], colour: number): Series => ({
    label,
    style,
    colour,
    x: [],
    y: [],
  });
  const [score, threshold] = [series('Mean score', 'line', 0), series('Threshold', 'dashed', 3)];
  const [alarms, falseAlarms] = [series('Alarm', 'points', 2), series('False alarm', 'points', 1)];
  const add = ({ x, y }: Series, timeS: number, value: number): void => {
    x.push(timeS);
    y.push(rounded(value));
  };
  const spans: LineFigure['spans'] = [];
  let offsetS = 0;
  for (const stretch of stretches) {
    const { smoothed, endsS } = stretch.track;
    add(score, offsetS, NaN);
    for (let at = 0; at < endsS.length; at += stride) {
      add(
        score,
        offsetS + endsS[at],
        smoothed
          .subarray(at, at + stride)
          .reduce((most, value) => (value > most ? value : most), -Infinity),
      );
    }
    add(threshold, offsetS, stretch.threshold);
    add(threshold, offsetS + stretch.durationS, stretch.threshold);
    const wrong = new Set(stretch.falseAlarmsS);
    for (const timeS of stretch.alarmsS)
      add(wrong.has(timeS) ? falseAlarms : alarms, offsetS + timeS, 1.04);
    for (const { startS, endS } of stretch.seizures)
      spans.push({ from: offsetS + startS, to: offsetS + endS, label: 'Labelled seizure' });
    offsetS += stretch.durationS;
  }
  return {
    kind: 'line',
    title,
    x: {
      label: stretches.length > 1 ? 'Time, with the files end to end' : 'Time',
      unit: 's',
      range: [0, offsetS],
    },
    y: { label: 'Score', unit: '', range: [0, 1.08] },
    series: [score, threshold, alarms, falseAlarms].filter(({ x }) => x.length > 0),
    spans,
  };
}

/** Around `focus`, with as much time again on either side. */
export function spectrogramFigure(
  recording: Recording,
  fileChannel: number,
  focus: Span,
  place: string,
): SurfaceFigure {
  const { rateHz, name, unit } = recording.info.channels[fileChannel];
  const windowS = WINDOW_SAMPLES / rateHz;
  const marginS = Math.min(focus.endS - focus.startS, (MOST_SPECTROGRAM_WINDOWS / 4) * windowS);
  const first = Math.floor(Math.max(0, focus.startS - marginS) / windowS);
  const end = Math.min(
    first + MOST_SPECTROGRAM_WINDOWS,
    Math.floor(Math.min(recording.info.durationS, focus.endS + marginS) / windowS),
  );
  const stride = Math.max(1, Math.ceil((end - first) / SPECTROGRAM_COLUMNS));
  const columnCount = Math.floor((end - first) / stride);
  const [samples] = recording.read(
    [fileChannel],
    first * WINDOW_SAMPLES,
    columnCount * stride * WINDOW_SAMPLES,
  );
  const powers = BY_SEQUENCY.map(() => new Array<number>(columnCount).fill(0));
  for (let window = 0; window < columnCount * stride; window++) {
    const spectrum = samples.subarray(window * WINDOW_SAMPLES, (window + 1) * WINDOW_SAMPLES);
    hadamardTransform(spectrum);
    BY_SEQUENCY.forEach(
      (row, sequency) =>
        (powers[sequency][Math.floor(window / stride)] +=
          (spectrum[row] / WINDOW_SAMPLES) ** 2 / stride),
    );
  }
  const columns = indices(columnCount).map((column) => (first + (column + 0.5) * stride) * windowS);
  return {
    kind: 'surface',
    title: `Hadamard spectrogram of ${name}${place}`,
    x: { label: 'Time', unit: 's' },
    y: { label: 'Sequency', unit: '' },
    value: { label: `Power over 1 ${unit || 'unit'}²`, unit: 'dB' },
    columns,
    rows: indices(WINDOW_SAMPLES),
    cells: powers.map((row) => row.map((power) => rounded(10 * Math.log10(power)))),
    emptyLabel: 'No signal',
    outlines: [],
  };
}

export function importanceFigure(
  { importance, chosen, channels }: Fit,
  electrodes: readonly Electrode[],
): HeatMapFigure {
  const total = sum(importance.map(sum));
  // Unused electrodes beyond those on the chip would only be empty rows.
  const shown = indices(electrodes.length).filter(
    (electrode) => chosen.includes(electrode) || sum(importance[electrode]) > 0,
  );
  return {
    kind: 'heatMap',
    title: "The first model's importance, by channel and row",
    x: {
      label: rowAxisLabel('sequency'),
      unit: '',
      categories: indices(WINDOW_SAMPLES).map(String),
    },
    y: {
      label: 'Channel',
      unit: '',
      categories: shown.map((electrode) => electrodeLabel(electrodes[electrode])),
    },
    value: { label: 'Share of the gain', unit: 'dB' },
    cells: shown.map((electrode) =>
      BY_SEQUENCY.map((row) => energyDb(importance[electrode][row] / total)),
    ),
    marks: {
      label: 'In the LUT',
      cells: channels.flatMap(({ rows }, channel) =>
        rows.map((row) => ({ x: BY_SEQUENCY.indexOf(row), y: shown.indexOf(chosen[channel]) })),
      ),
    },
  };
}

export function electrodeTable({ channels }: Pick<Detector, 'channels'>): TableFigure {
  return {
    kind: 'table',
    title: 'Electrode assignment',
    columns: ['Chip channel', 'Electrode', 'Natural rows', 'Sequencies'],
    rows: channels.map((channel, index) => [
      index,
      electrodeLabel(channel),
      ...Object.values(rowColumns(channel.rows)),
    ]),
  };
}
