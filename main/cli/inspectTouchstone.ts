import { formatPath } from '@shared/serdes/channel/portPath';
import { findLines, findThroughPaths } from '@shared/serdes/channel/throughLines';
import { count } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { readTouchstone } from '../files/channels';
import { alignColumns, printResult, printWarning } from './output';

export function inspectTouchstone(path: string, json: boolean | undefined): void {
  const network = readTouchstone(path);
  const { ports, frequenciesHz, referenceOhm, version, parameter, noisePoints, warnings } = network;
  const found = findLines(network);
  const document = {
    kind: 's-parameters',
    ports,
    points: frequenciesHz.length,
    firstHz: frequenciesHz[0],
    lastHz: frequenciesHz[frequenciesHz.length - 1],
    referenceOhm,
    version,
    parameter,
    mixedMode: network.pairs.length > 0,
    noisePoints,
    lines: found.map(formatPath),
    throughPaths: findThroughPaths(network, found).map(formatPath),
    warnings,
  };
  const { points, firstHz, lastHz, mixedMode, lines, throughPaths } = document;
  const references = new Set(referenceOhm).size === 1 ? [referenceOhm[0]] : referenceOhm;
  warnings.forEach(printWarning);
  printResult(json, document, () => [
    `Touchstone ${version}, ${mixedMode ? 'mixed-mode ' : ''}${parameter}-parameters: ${count(ports, 'port')}, ` +
      `${count(points, 'point')} from ${formatQuantity(firstHz, 'Hz', 6)} to ${formatQuantity(lastHz, 'Hz', 6)}.`,
    ...alignColumns([
      ['Reference', `${references.join(', ')} Ω`],
      ['Through paths', throughPaths.join('  ') || 'none found'],
      ...(lines.join() === throughPaths.join() ? [] : [['Single-ended lines', lines.join('  ')]]),
      ...(noisePoints > 0 ? [['Noise data', count(noisePoints, 'point')]] : []),
    ]),
  ]);
}
