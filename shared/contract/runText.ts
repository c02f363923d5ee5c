// A run in words, the same in the terminal, the window and reports.
import { formatQuantity } from '../text/quantity';
import type { MetricUnits, ParameterDescription } from './procedure';
import type { Metric, Run, Source } from './run';

export const SOURCE_NOTES: Record<Source, string> = {
  measured: 'Measured on a board',
  simulated: 'Simulated: this data comes from a virtual board or a model, not from silicon',
  imported: 'Imported: data from elsewhere was analysed',
};

export function formatMetric({ value, unit, reason, qualifier }: Metric): string {
  if (value === null) return `none (${reason ?? 'not measured'})`;
  const text = formatQuantity(value, unit);
  if (qualifier === 'atLeast') return `≥ ${text}`;
  if (qualifier === 'atMost') return `≤ ${text}`;
  return qualifier ? `${text} (${qualifier})` : text;
}

export function formatLimits({ limits, unit }: Metric): string {
  if (limits?.minimum !== undefined && limits.minimum === limits.maximum)
    return `= ${formatQuantity(limits.minimum, unit)}`;
  const bound = (sign: string, value: number | undefined): string[] =>
    value === undefined ? [] : [`${sign} ${formatQuantity(value, unit)}`];
  return [...bound('≥', limits?.minimum), ...bound('≤', limits?.maximum)].join(', ');
}

/** `dfeTaps` is typed as `dfe-taps`. */
export function optionName(parameter: string): string {
  return parameter.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** As one would type it: `7Gb/s`, `4mV`, `1e-12`. */
export function formatDefault({ defaultValue = '', unit }: ParameterDescription): string {
  return typeof defaultValue === 'number' && unit
    ? formatQuantity(defaultValue, unit, 9).replace(' ', '')
    : `${defaultValue}`;
}

/** A stored parameter, which may be a list or have parts. */
export function formatParameter(value: unknown): string {
  if (Array.isArray(value)) return value.map(formatParameter).join('; ');
  if (typeof value === 'number' && Math.abs(value) >= 1e6) return value.toExponential();
  if (typeof value !== 'object') return `${(value as string | undefined) ?? ''}`;
  const parts = Object.entries(value ?? {});
  return parts.map(([name, part]) => `${name} ${formatParameter(part)}`).join(', ');
}

/** In UTC, to the second. */
export function formatTime(isoTime: string): string {
  return isoTime.slice(0, 19).replace('T', ' ');
}

/** Everything that went wrong or deserves a look, worst first. */
export function problemsOf(run: Run): string[] {
  return [...(run.error ? [run.error.message] : []), ...run.failures, ...run.warnings];
}

/** How the run was made, as pairs of name and value. */
export function setUpOf(run: Run): [string, string][] {
  const { board, link, startedAt, endedAt } = run;
  const durationS =
    endedAt === null ? undefined : (Date.parse(endedAt) - Date.parse(startedAt)) / 1000;
  const rows: [string, string | number | undefined][] = [
    ['Run', run.id],
    ['Repeats', run.repeatOf],
    ['Started', `${formatTime(startedAt)} UTC`],
    ['Duration', durationS && formatQuantity(durationS, 's', 3)],
    ['Chip', board ? `${run.chip}, revision ${board.chipRevision}` : run.chip],
    ['Die', run.die],
    ['Operator', run.operator],
    ['Note', run.note],
    ['Board', board && `${board.virtual ? 'virtual, ' : ''}gateware ${board.gatewareVersion}`],
    ['Channel', board?.channel],
    ['Port', board && (board.baud ? `${board.port} at ${board.baud} baud` : board.port)],
    ...(run.instruments ?? []).map(
      ({ kind = 'instrument', identity, address }): [string, string] => [
        kind.replace(/^./, (letter) => letter.toUpperCase()),
        `${identity}\nat ${address}`,
      ],
    ),
    ['Seed', run.seed],
    [
      'Link',
      link &&
        `round trips ${link.roundTrips}, retries ${link.retries}, damaged frames ${link.damagedFrames}`,
    ],
    ...Object.entries(run.parameters).map(([name, value]): [string, string] => [
      `Option ${optionName(name)}`,
      formatParameter(value),
    ]),
    ...run.inputs.map(({ path, bytes, sha256 }): [string, string] => [
      'Input',
      `${path}\n${bytes} bytes${sha256 ? `, SHA-256 ${sha256}` : ''}`,
    ]),
    ['Software', `chipbench ${run.software.version}`],
  ];
  return rows.flatMap(([name, value]) =>
    value === undefined || value === '' ? [] : [[name, `${value}`]],
  );
}

/** `snrDb (dB), lostWindows` */
export function listMetrics(
  units: MetricUnits,
  formatName = (name: string): string => name,
): string {
  return Object.entries(units)
    .map(([name, unit]) => formatName(name) + (unit ? ` (${unit})` : ''))
    .join(', ');
}
