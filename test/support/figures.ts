// Figures like those of a receiver and a PLL, made from closed forms.
import { indices } from '@shared/math/arrays';

const BER = { label: 'BER', unit: '', scale: 'log' };
const PHASE = { label: 'Phase', unit: 'UI' };
const FLOOR = 3e-13;

/** Gaussian tails, from walls `edge` UI either side of the centre. */
const tail = (x, edge) => 0.5 * Math.exp(-0.5 * (Math.max(0, edge - Math.abs(x)) / 0.036) ** 2);

export function bathtub(lanes = 1) {
  const x = indices(32).map((step) => (step - 16) / 32);
  const fine = indices(201).map((step) => step / 200 - 0.5);
  const series = indices(lanes).flatMap((colour) => {
    const ber = (at) => tail(at, 0.44 - 0.018 * colour);
    const measured = x.filter((at) => ber(at) > FLOOR);
    const clean = x.filter((at) => ber(at) <= FLOOR);
    const y = measured.map(ber);
    const doubt = (value) => 1 + 0.02 * Math.log10(value) ** 2;
    const interval = {
      low: y.map((at) => at / doubt(at) ** 1.5),
      high: y.map((at) => at * doubt(at)),
    };
    const name = (label) => (lanes === 1 ? label : '');
    return [
      {
        label: name('Measured') || `Lane ${colour}`,
        style: 'points',
        colour,
        x: measured,
        y,
        interval,
      },
      {
        label: name('No errors seen'),
        style: 'atMost',
        colour,
        x: clean,
        y: clean.map(() => FLOOR),
      },
      {
        label: name('Dual-Dirac fit'),
        style: 'dashed',
        colour,
        x: fine,
        y: fine.map((at) => (ber(at) < 1e-3 ? ber(at) : null)),
      },
    ];
  });
  return {
    kind: 'line',
    title: lanes === 1 ? 'Bathtub' : 'Bathtubs of all lanes',
    x: { ...PHASE, range: [-0.5, 0.5] },
    y: { ...BER, range: [1e-18, 1] },
    series,
    guides: [{ axis: 'y', value: 1e-12, label: 'Target' }],
    spans: [{ from: -0.176, to: 0.176, label: 'Open at the target' }],
  };
}

export function eye(columnCount = 32, rowCount = 33) {
  const columns = indices(columnCount).map((step) => (step + 0.5) / columnCount - 0.5);
  const rows = indices(rowCount).map((step) => 0.12 * (step / (rowCount - 1) - 0.5));
  const ber = (x, y) => tail(Math.hypot(x, 8 * (y - 0.004)), 0.47);
  const ring = (radius) => [
    indices(65).map((step) => [
      radius * Math.cos((step * Math.PI) / 32),
      0.004 + (radius / 8) * Math.sin((step * Math.PI) / 32),
    ]),
  ];
  return {
    kind: 'surface',
    title: `Eye of ${columnCount} × ${rowCount}`,
    x: PHASE,
    y: { label: 'Offset', unit: 'V' },
    value: BER,
    columns,
    rows,
    cells: rows.map((y, row) =>
      columns.map((x) => (row < 2 && x > 0 ? null : Math.max(1e-10, ber(x, y)))),
    ),
    emptyLabel: 'Not scanned',
    atMost: rows.map((y) => columns.map((x) => Number(ber(x, y) < 1e-10))),
    outlines: [
      { label: 'BER 10⁻³', style: 'line', paths: ring(0.343) },
      { label: 'BER 10⁻⁶', style: 'line', paths: ring(0.286) },
      { label: 'Predicted 10⁻¹²', style: 'dashed', paths: ring(0.2) },
      {
        label: 'Mask',
        style: 'mask',
        paths: [
          [
            [-0.12, 0],
            [0, 0.012],
            [0.12, 0],
            [0, -0.012],
          ],
        ],
      },
    ],
  };
}

export function phaseNoise(count = 2000) {
  const x = indices(count).map((step) => 10 ** ((9 * step) / (count - 1)));
  const y = x.map(
    (offsetHz, step) =>
      10 * Math.log10(1e-5 / offsetHz ** 2 + 1e-11 / (1 + (offsetHz / 1e6) ** 2) + 1e-15) +
      Math.sin(step ** 2) +
      (step === Math.round(0.7 * count) ? 30 : 0),
  );
  return {
    kind: 'line',
    title: 'Phase noise',
    x: { label: 'Offset', unit: 'Hz', scale: 'log' },
    y: { label: 'Phase noise', unit: 'dBc/Hz' },
    series: [
      { label: 'Output', style: 'line', x, y },
      { label: 'Limit', style: 'line', x: [100, 1e4, 1e6, 1e8], y: [-70, -95, -95, -135] },
    ],
    guides: [{ axis: 'x', value: 1e6, label: 'Loop bandwidth' }],
    spans: [{ from: 12e3, to: 20e6, label: 'Integrated' }],
  };
}
