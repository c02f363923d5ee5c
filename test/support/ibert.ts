/** The text of a Vivado scan over 129 codes, with `berAt(phaseUi, code)` cut off at a floor of 1e-8. */
export function ibertScan(berAt, rowCodes = [0], step = 2) {
  const codes = Array.from({ length: 128 / step + 1 }, (_, column) => column * step - 64);
  return [
    'Dwell,BER',
    'Dwell BER,1e-8',
    'Horizontal Range,-0.500 UI to 0.500 UI',
    'Scan Start',
    [rowCodes.length > 1 ? '2d statistical' : '1d bathtub', ...codes],
    ...rowCodes.map((row) => [row, ...codes.map((code) => Math.max(1e-8, berAt(code / 128, row)))]),
    'Scan End',
  ].join('\n');
}
