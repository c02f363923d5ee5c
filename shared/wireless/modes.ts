// Supply current by mode, and what each block costs.
import type { LineFigure } from '../contract/figure';
import type { Findings } from '../contract/findings';
import { inputError } from '../errors';
import type { RegisterMap } from '../registers/map';
import { bitRateOf } from './dataRate';
import { derived, mean, metricOr, type Found } from './metrics';
import type { SweepColumns } from './sweepTable';

export interface ModeRow {
  compressed: number;
  /** 1 for on. */
  radio: number;
  voltageV: number;
  currentA: number;
}

export const MODE_COLUMNS: SweepColumns<ModeRow> = {
  compressed: { heading: 'Compressed channels', unit: '', pattern: /compress|cht/i },
  radio: { heading: 'Radio', unit: '', pattern: /radio|^tx|uwb/i },
  voltageV: { heading: 'Voltage', unit: 'V', pattern: /^/ },
  currentA: { heading: 'Current', unit: 'A', pattern: /^/ },
};

/** Less than this is an open lead. */
const LEAST_CURRENT_A = 20e-9;

export function modeFindings(rows: readonly ModeRow[], map: RegisterMap): Findings {
  const { channels } = map.constants;
  checkRows(rows, channels);
  const meanOf = (compressed: number, radio: number, of: (row: ModeRow) => number): Found => {
    const alike = rows.filter((row) => row.compressed === compressed && row.radio === radio);
    if (alike.length === 0) {
      return `no reading with ${compressed} channels compressed and the radio ${radio ? 'on' : 'off'}`;
    }
    const isOpen = alike.some(({ currentA }) => currentA < LEAST_CURRENT_A);
    return isOpen ? 'no current flows into the chip; check the leads' : mean(alike.map(of));
  };
  const powerW = (compressed: number, radio: number): Found =>
    meanOf(compressed, radio, (row) => row.voltageV * row.currentA);
  const currentA = (compressed: number): Found => meanOf(compressed, 1, (row) => row.currentA);
  const added = (from: Found, to: Found, per: number): Found =>
    derived([from, to], (low, high) => (high > low ? (high - low) / per : 'it adds no current'));
  const [rawW, compressedW, quietW] = [powerW(0, 1), powerW(channels, 1), powerW(0, 0)];
  const overhead = derived([rawW, compressedW], (raw, cht) => 100 * (cht / raw - 1));
  const frontEndW = derived([quietW], (watts) => watts / channels);
  const compressorW = added(quietW, powerW(channels, 0), channels);
  return {
    metrics: {
      rawCurrentA: metricOr('Current, raw', currentA(0), 'A'),
      compressedCurrentA: metricOr('Current, compressed', currentA(channels), 'A'),
      compressionOverheadPercent: metricOr('Power added by compressing', overhead, '%'),
      frontEndW: metricOr('Front end, a channel', frontEndW, 'W'),
      compressorW: metricOr('Compressor, a channel', compressorW, 'W'),
      energyPerBitJ: metricOr('Energy drawn a bit', added(quietW, rawW, bitRateOf(map, 0)), 'J'),
    },
    figures: [modeFigure(rows)],
  };
}

export function modeFigure(rows: readonly ModeRow[]): LineFigure {
  const sorted = [...rows].sort((a, b) => a.compressed - b.compressed);
  const series = [1, 0].map((radio) => {
    const own = sorted.filter((row) => row.radio === radio);
    return {
      label: `Radio ${radio ? 'on' : 'off'}`,
      style: own.length > 1 ? ('line' as const) : ('points' as const),
      x: own.map((row) => row.compressed),
      y: own.map((row) => 1e6 * row.currentA),
    };
  });
  return {
    kind: 'line',
    title: 'Supply current by mode',
    x: { label: 'Compressed channels', unit: '' },
    y: { label: 'Current', unit: 'µA' },
    series: series.filter(({ x }) => x.length > 0),
  };
}

function checkRows(rows: readonly ModeRow[], channels: number): void {
  const isMode = ({ compressed, radio }: ModeRow): boolean =>
    Number.isInteger(compressed) &&
    compressed >= 0 &&
    compressed <= channels &&
    [0, 1].includes(radio);
  if (!rows.every(isMode)) {
    throw inputError(
      'bad-table',
      `A row names no mode; give 0 to ${channels} compressed channels, and 0 or 1 for the radio.`,
    );
  }
  if (
    rows.every(({ voltageV }) => voltageV > 0 && Math.abs(voltageV / rows[0].voltageV - 1) < 0.02)
  )
    return;
  throw inputError('bad-table', 'The rows share no positive voltage; keep those of one supply.');
}
