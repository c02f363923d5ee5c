import { expect, test } from 'vitest';
import { Viewport } from './viewport';

test('zooming keeps the point under the pointer, and the view inside the data', () => {
  const viewport = new Viewport([0, 100], 1, () => {});
  viewport.zoom(0.5, 0.2);
  expect(viewport.range).toEqual([10, 60]);
  viewport.pan(5);
  expect(viewport.range).toEqual([50, 100]);
  viewport.zoom(1e-9, 0);
  expect(viewport.range).toEqual([50, 51]);
  viewport.zoom(1e9);
  expect(viewport.range).toEqual([0, 100]);
});
