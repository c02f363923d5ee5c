// Converters whose errors are known exactly.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './scratch';

/** Offset-binary codes. `level` is of full scale, and `harmonics` are in dBc by order. */
export function quantisedSine({
  bits = 12,
  length = 8192,
  cycles = 1021,
  level = 1,
  harmonics = {},
} = {}) {
  const half = 2 ** (bits - 1);
  return new Float64Array(length).map((_, at) => {
    const angle = (2 * Math.PI * cycles * at) / length + 0.3;
    const value = Object.entries(harmonics).reduce(
      (total, [order, dbc]) => total + 10 ** (dbc / 20) * Math.sin(order * (angle + 0.2)),
      Math.sin(angle),
    );
    return Math.max(0, Math.min(2 * half - 1, Math.floor(half + half * level * value)));
  });
}

export function fileOf(content, name = 'codes.csv') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
