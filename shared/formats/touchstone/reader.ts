// Touchstone 1.0 to 2.1, after the IBIS Open Forum's "Touchstone File Format Specification".
import { inputError } from '../../errors';
import { count, quote } from '../../text/phrases';
import { cutShortError, lineError } from './faults';
import { keyOf, readHeader, type Header } from './header';
import { checkLastNumber } from './lastNumber';
import { LARGEST_TOUCHSTONE_BYTES, MOST_PORTS, tooLargeError } from './limits';
import { contentOf, Lines, narrowed, type Source } from './lines';
import { readMatrices, toScattering } from './matrices';
import { modeReferences, toSingleEnded } from './mixedMode';
import type { Network } from './network';
import { NumberBlock } from './numbers';
import { checkRecords, countNoise, inferPorts, recordLength } from './records';

const OPTION = String.raw`(?:[kmgt]?hz|[syzgh]|ma|db|ri|r[ \t=]*[\d.][\d.,e+-]{0,20}(?:[ \t]+[\d.]+)*)`;
const OPTION_LINE = new RegExp(
  String.raw`^[ \t]*#(?:[ \t,;]*${OPTION}(?![a-z])){3,4}[ \t,;]*(?:!|ohm|$)`,
  'im',
);

/** From the start of a file. Its name counts only where comments could hide the option line. */
export function looksLikeTouchstone(start: string, path: string): boolean {
  if (OPTION_LINE.test(start) || /^[ \t]*\[number[ _]of[ _]ports\]/im.test(start)) return true;
  return /\.[syz](?:\d+|n)p$/i.test(path) && /^[ \t]*[!#\d]/m.test(start);
}

/** `name` is the file's, whose extension is a hint at the port count. */
export function parseTouchstone(source: Source, name = ''): Network {
  if (source.size > LARGEST_TOUCHSTONE_BYTES) throw tooLargeError();
  if (source.size === 0)
    throw inputError('cut-short', 'The file is empty; copy or export it again.');
  const lines = new Lines(narrowed(source));
  const header = readHeader(lines);
  const block = new NumberBlock(lines);
  const warnings = [...header.warnings];

  const named = portsInName(name);
  const ports = header.ports ?? inferPorts(block, named);
  const { points, noiseLine } = checkRecords(block, ports, header);
  if (named && named !== ports) {
    warnings.push(`The name says ${count(named, 'port')}, but the data has ${ports}.`);
  }
  const length = recordLength(ports, header.matrix);
  const noisePoints = countNoise(block, noiseLine) + readEnding(lines, header);
  if (noisePoints === 0) warnings.push(...checkLastNumber(block, points, length));

  const referenceOhm = referencesOf(header, ports);
  const { version, parameter, modes } = header;
  // Rounded, so that 1.1 GHz is 1100000000 Hz.
  const frequenciesHz = Float64Array.from({ length: points }, (_, point) =>
    Number((block.values[point * length] * header.hertzPerUnit).toPrecision(15)),
  );
  const matrices = readMatrices(block, ports, points, header);
  if (parameter !== 'S') convertAll(matrices, parameter, header, referenceOhm, block);
  return {
    ports,
    frequenciesHz,
    s: modes ? toSingleEnded(matrices, modes) : matrices,
    referenceOhm,
    pairs: modes?.filter(({ kind }) => kind === 'D').map((mode) => mode.ports) ?? [],
    version,
    parameter,
    noisePoints,
    warnings,
  };
}

function portsInName(name: string): number | undefined {
  const ports = Number(/\.[syz](\d+)p$/i.exec(name)?.[1]);
  return ports >= 1 && ports <= MOST_PORTS ? ports : undefined;
}

/** Reads what may follow the network data, and returns the number of noise points there. */
function readEnding(lines: Lines, header: Header): number {
  const nextKey = (): string | undefined => (lines.atEnd ? 'end' : keyOf(contentOf(lines.text())));
  let noisePoints = 0;
  let lastLine = lines.number - 1;
  if (nextKey() === 'noisedata') {
    lines.advance();
    noisePoints = countNoise(new NumberBlock(lines), 0);
    lastLine = lines.number - 1;
  }
  if (noisePoints < (header.noisePoints ?? 0)) {
    const evidence = `with ${noisePoints} of the ${header.noisePoints} in [Number of Noise Frequencies]`;
    throw cutShortError(lastLine, evidence);
  }
  if (nextKey() === 'end') return noisePoints;
  const content = quote(contentOf(lines.text()));
  if (nextKey() === undefined) throw cutShortError(lines.number, `in the keyword ${content}`);
  throw lineError(lines.number, `has ${content} after the data`, 'move it above, or remove it');
}

function referencesOf({ referenceOhm }: Header, ports: number): number[] {
  if (referenceOhm.length === ports) return referenceOhm;
  if (referenceOhm.length === 1) return new Array<number>(ports).fill(referenceOhm[0]);
  throw inputError(
    'bad-touchstone',
    `The option line has ${referenceOhm.length} resistances for ${count(ports, 'port')}; give one, or one for each.`,
  );
}

function convertAll(
  matrices: Float64Array,
  parameter: 'Y' | 'Z',
  { version, modes, matrix }: Header,
  referenceOhm: number[],
  block: NumberBlock,
): void {
  const ports = referenceOhm.length;
  const size = 2 * ports * ports;
  // Version 1 stores Y and Z normalised already; version 2 stores siemens and ohms.
  const actual = modes ? modeReferences(modes, referenceOhm) : referenceOhm;
  const references = version.startsWith('1') ? actual.map(() => 1) : actual;
  for (let point = 0; point * size < matrices.length; point++) {
    if (toScattering(matrices.subarray(point * size, (point + 1) * size), parameter, references)) {
      continue;
    }
    const line = block.numberOf(block.lineHolding(point * recordLength(ports, matrix)));
    throw lineError(line, `starts a ${parameter} matrix that has no S-parameters`, 'check it');
  }
}
