import { expect, test } from 'vitest';
import { ibertScan } from '../../../test/support/ibert';
import { parseIbertScan } from '../../formats/ibert';
import { gaussianTail, qOfTail } from '../../math/gaussian';
import { analyseScan } from './analyse';

const wall = (phaseUi) => 0.5 * gaussianTail((0.4 - phaseUi) / 0.03);
const bathtub = (phaseUi) => wall(Math.abs(phaseUi));
const widthAt = (ber) => 0.8 - 0.06 * qOfTail(2 * ber);
const analyse = (text, ber) => analyseScan(parseIbertScan(text), ber);

test('measures above the floor, and extrapolates below it', () => {
  const text = ibertScan(bathtub);
  expect(Math.abs(analyse(text).widthUi.value - widthAt(1e-8))).toBeLessThan(1 / 64);
  expect(analyse(text, 1e-5).widthUi).toEqual({ value: expect.closeTo(widthAt(1e-5), 4) });
  expect(analyse(text, 1e-12)).toMatchObject({
    widthUi: { value: expect.closeTo(widthAt(1e-12), 6), qualifier: 'extrapolated' },
    jitter: { randomUi: expect.closeTo(0.03, 6), deterministicUi: expect.closeTo(0.2, 6) },
    warnings: [expect.stringMatching(/nothing at 1e-12 was measured/)],
  });
});

test('gives a bound where walls cannot be fitted, or an edge is missing', () => {
  expect(
    analyse(
      ibertScan((phaseUi) => (Math.abs(phaseUi) > 0.3 ? 0.2 : 0)),
      1e-12,
    ).widthUi.qualifier,
  ).toBe('atMost');
  expect(analyse(ibertScan(wall), 1e-5).widthUi).toEqual({
    value: expect.closeTo(0.5 + widthAt(1e-5) / 2, 4),
    qualifier: 'atLeast',
  });
  expect(analyse(ibertScan(wall), 1e-12).widthUi.value).toBeNull();
});

test('measures a box', () => {
  const box = (phaseUi, row) => (Math.abs(phaseUi) <= 0.25 && Math.abs(row) <= 8 ? 0 : 0.2);
  expect(analyse(ibertScan(box, [16, 8, 0, -8, -16]))).toMatchObject({
    widthUi: { value: 33 / 64, qualifier: undefined },
    heightCodes: { value: 24, qualifier: undefined },
    areaCodes: { value: 66 * 24, qualifier: undefined },
  });
  expect(analyse(ibertScan(box, [8, 0, -8])).heightCodes).toEqual({
    value: 16,
    qualifier: 'atLeast',
  });
});
