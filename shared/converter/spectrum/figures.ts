import type { Figure, LineFigure, Series, TableFigure } from '../../contract/figure';
import { indices } from '../../math/arrays';
import { count } from '../../text/phrases';
import { formatNumber, formatQuantity } from '../../text/quantity';
import type { SineFit } from '../sineFit';
import { thinned } from '../thin';
import type { Component, Spectrum } from './analyse';
import type { ConverterRecord } from './findings';
import { WINDOWS } from './windows';

/** Beyond double precision. It keeps an exact record's ratios finite. */
const LIMIT_DB = 330;
const FOLDED_SAMPLES = 1024;
const LABELLED_HARMONICS = 4;
const LABELLED_OVER_NOISE = 5;

export function toDb(powerRatio: number): number {
  return Math.max(-LIMIT_DB, Math.min(LIMIT_DB, 10 * Math.log10(powerRatio)));
}

interface HarmonicRow {
  order: number;
  frequencyHz: number | null;
  /** Null where its bins belong to DC, the tone or a lower harmonic. */
  levelDbc: number | null;
  aliased: boolean;
  note: string;
}

export function harmonicRows(
  { harmonics, tone, length }: Spectrum,
  rateHz?: number,
): HarmonicRow[] {
  return harmonics.map(({ order, cycles, power, noisePower, isAliased, under }) => ({
    order,
    frequencyHz: rateHz ? (cycles * rateHz) / length : null,
    levelDbc: under === undefined ? toDb(power / tone.power) : null,
    aliased: isAliased,
    note: [
      isAliased && 'aliased',
      under !== undefined && `falls on ${['DC', 'the tone'][under] ?? `H${under}`}`,
      under === undefined && power < 2 * noisePower && 'mostly noise',
    ]
      .filter(Boolean)
      .join(', '),
  }));
}

export function spectrumFigures(
  record: ConverterRecord,
  spectrum: Spectrum,
  fit: SineFit | undefined,
  isValid: boolean,
): Figure[] {
  return [
    plot(record, spectrum, isValid),
    ...(fit ? residuals(record, fit) : [samplesFigure(record)]),
    ...(isValid ? [harmonicsTable(record, spectrum)] : []),
    methodTable(record, spectrum, fit),
  ];
}

/** Scaled so that a tone in the middle of a bin reads its own level. */
function plot(
  { fullScale, rateHz, unit }: ConverterRecord,
  spectrum: Spectrum,
  isValid: boolean,
): LineFigure {
  const { powers, length, noiseBins, harmonics, spur, tone } = spectrum;
  const reference = fullScale ? fullScale ** 2 / 8 : isValid ? tone.power : 1;
  const xOf = (cycles: number): number => (cycles * (rateHz ?? 1)) / length;
  const floorDb = toDb(((spectrum.noisePower / (powers.length - 1)) * noiseBins) / reference);
  // Deep nulls would squeeze the rest of the plot.
  const lowestDb = Number.isFinite(floorDb) ? floorDb - 30 : -LIMIT_DB;
  const yOf = (power: number): number => Math.max(lowestDb, toDb(power / reference));
  const marks = (label: string, components: Component[], colour: number): Series[] => {
    const sorted = [...components].sort((a, b) => a.cycles - b.cycles);
    const [x, y] = [sorted.map(({ cycles }) => xOf(cycles)), sorted.map(({ power }) => yOf(power))];
    return isValid && x.length > 0 ? [{ label, style: 'points', colour, x, y }] : [];
  };
  const seen = harmonics.filter(({ under }) => under === undefined);
  const largest = seen
    .filter(({ power, noisePower }) => power > LABELLED_OVER_NOISE * noisePower)
    .sort((a, b) => b.power - a.power)
    .slice(0, LABELLED_HARMONICS);
  return {
    kind: 'line',
    title: 'Spectrum',
    x: rateHz
      ? { label: 'Frequency', unit: 'Hz' }
      : { label: 'Frequency over sample rate', unit: '' },
    y: { label: 'Level', unit: fullScale ? 'dBFS' : isValid ? 'dBc' : `dB ${unit}` },
    series: [
      {
        label: 'Spectrum',
        style: 'line',
        ...thinned(
          powers.subarray(1),
          (at) => xOf(at + 1),
          (power) => yOf(power * noiseBins),
        ),
      },
      ...marks(
        'Harmonics',
        seen.filter(({ isAliased }) => !isAliased),
        1,
      ),
      ...marks(
        'Aliased harmonics',
        seen.filter(({ isAliased }) => isAliased),
        2,
      ),
      ...marks('Largest spur', spur.order ? [] : [spur], 3),
    ],
    guides: isValid
      ? largest.map(({ order, cycles }) => ({ axis: 'x', value: xOf(cycles), label: `H${order}` }))
      : [],
  };
}

function samplesFigure({ samples, unit }: ConverterRecord): LineFigure {
  return {
    kind: 'line',
    title: 'Record',
    x: { label: 'Sample', unit: '' },
    y: { label: 'Value', unit },
    series: [{ label: 'Record', style: 'line', ...thinned(samples, (at) => at) }],
  };
}

/** Against time it shows glitches and drift; against phase, distortion and jitter. */
function residuals({ samples, unit }: ConverterRecord, fit: SineFit): LineFigure[] {
  const { amplitude, offset, phase, cyclesPerSample } = fit;
  const turnAt = (at: number): number => (cyclesPerSample * at + phase / (2 * Math.PI) + 1) % 1;
  const errors = new Float64Array(samples.length);
  for (let at = 0; at < errors.length; at++)
    errors[at] = samples[at] - offset - amplitude * Math.cos(2 * Math.PI * turnAt(at));
  // An odd stride meets every phase of a coherent record.
  const stride = Math.floor(samples.length / FOLDED_SAMPLES) | 1;
  const folded = indices(Math.floor(samples.length / stride))
    .map((at) => at * stride)
    .sort((a, b) => turnAt(a) - turnAt(b));
  const y = { label: 'Residual', unit };
  return [
    {
      kind: 'line',
      title: 'Residual of the sine fit',
      x: { label: 'Sample', unit: '' },
      y,
      series: [{ label: 'Residual', style: 'line', ...thinned(errors, (at) => at) }],
    },
    {
      kind: 'line',
      title: 'Residual by phase',
      x: { label: 'Phase from the crest', unit: '°' },
      y,
      series: [
        {
          label: 'Residual',
          style: 'points',
          x: folded.map((at) => 360 * turnAt(at)),
          y: folded.map((at) => errors[at]),
        },
      ],
    },
  ];
}

function placeOf(cycles: number, length: number, rateHz: number | undefined): string {
  return rateHz
    ? formatQuantity((cycles * rateHz) / length, 'Hz', 6)
    : `${formatNumber(cycles / length, 6)} fs`;
}

function harmonicsTable({ rateHz }: ConverterRecord, spectrum: Spectrum): TableFigure {
  const { harmonics, spur, tone, length } = spectrum;
  return {
    kind: 'table',
    title: 'Harmonics',
    columns: ['Component', 'Frequency', 'Level (dBc)', 'Note'],
    rows: [
      ...harmonicRows(spectrum).map(({ order, levelDbc, note }, at) => [
        `H${order}`,
        placeOf(harmonics[at].cycles, length, rateHz),
        levelDbc?.toFixed(2) ?? null,
        note,
      ]),
      [
        'Largest spur',
        placeOf(spur.cycles, length, rateHz),
        toDb(spur.power / tone.power).toFixed(2),
        spur.order ? `H${spur.order}` : 'no counted harmonic',
      ],
    ],
  };
}

function methodTable(
  { rateHz, unit }: ConverterRecord,
  spectrum: Spectrum,
  fit: SineFit | undefined,
): TableFigure {
  const { length, window, sideBins, harmonics, isCoherent } = spectrum;
  const rows = [
    [
      'Record',
      `${count(length, 'sample')}${rateHz ? ` at ${formatQuantity(rateHz, 'S/s', 9)}` : ''}, one transform`,
    ],
    ['Window', WINDOWS[window].title],
    [
      'Bins',
      `${sideBins ? `±${sideBins}` : 'One'} each for DC, the tone and a harmonic; noise under them is filled in at its mean`,
    ],
    ['Harmonics', `2 to ${harmonics.length + 1}, folded into the first Nyquist zone`],
  ];
  if (fit) {
    const [amplitude, offset, residual] = [fit.amplitude, fit.offset, fit.residualRms].map(
      (value) => formatQuantity(value, unit, 5),
    );
    rows.push(
      [
        'Tone',
        `${(fit.cyclesPerSample * length).toFixed(4)} cycles, ${isCoherent ? '' : 'not '}coherent`,
      ],
      ['Sine fit', `Amplitude ${amplitude}, offset ${offset}, residual ${residual} rms`],
    );
  }
  return { kind: 'table', title: 'Method', columns: ['Item', 'As used'], rows };
}
