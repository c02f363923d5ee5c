import { expect, test } from 'vitest';
import { dataFile } from '../../test/support/data';
import { analyseChannel } from './channel';

const decibels = (magnitude) => 20 * Math.log10(magnitude);

test('the backplane has the loss and crosstalk of scikit-rf, and the pulse of NumPy', ({
  skip,
}) => {
  const [board, ...fext] = [
    'THRU_G14G15_07202016',
    'FEXT_F14F15_to_G14G15_07212016',
    'FEXT_H14H15_to_G14G15_07212016',
  ].map((name) => dataFile(`bench/touchstone/TEC_Whisper27in_${name}.s4p`, skip));
  const analysis = analyseChannel({ board, fext, rateHz: 7e9 });
  expect(decibels(analysis.forward)).toBeCloseTo(-7.6254, 4);
  expect(analysis.crosstalk.powerSum ** 2 / (10 ** -5.422341 + 10 ** -5.401688)).toBeCloseTo(1, 4);

  // From test/reference/pulse.py.
  expect(analysis.delayS * 1e9).toBeCloseTo(5.0144, 3);
  [0.01934, 0.60772, 0.13193, 0.05152, 0.02862, 0.02032].forEach((volts, index) => {
    const cursorV = analysis.cursorsV[index - 1 - analysis.firstCursorUi];
    expect(Math.abs(cursorV - volts)).toBeLessThan(5e-4);
  });

  const crosstalk = analysis.figures.find(({ title }) => title === 'Far-end crosstalk');
  const atNyquist = crosstalk.series.map(({ x, y }) => y[x.indexOf(crosstalk.guides[0].value)]);
  expect(atNyquist).toEqual([-51.109, -54.223, -54.017]);
});

test.each([
  ['ch1', 30, 0],
  ['ch2', 28, 6],
])('%s shows the loss and crosstalk that it was built with', (board, lossDb, ratioDb) => {
  const { forward, crosstalk, file } = analyseChannel({ board, rateHz: 7e9 });
  expect(decibels(forward)).toBeCloseTo(-lossDb, 2);
  expect(decibels(forward / crosstalk.nearestInPhase)).toBeCloseTo(ratioDb, 2);
  expect(file).toBeUndefined();
});
