import { gaussianTail } from '@shared/math/gaussian';
import { Random } from '@shared/math/random';

/**
 * A two-level stream whose jitter is known: error-function edges at chosen times. Jitter is in UI:
 * `rj` rms; `dj` (two Diracs, by a coin), `dcd` and `pj` peak to peak.
 */
export function serialData({
  bits = 30_000,
  samplesPerBit = 7.3,
  swingV = 0.8,
  offsetV = 0,
  noiseV = 0,
  edgeUi = 0.15,
  rj = 0,
  dj = 0,
  dcd = 0,
  pj = 0,
  pjCyclesPerBit = 0.0123,
  wanderUi = () => 0,
  pattern = undefined,
  seed = 1,
} = {}) {
  const random = new Random(seed, 'serial data');
  const steps = new Float64Array(Math.floor(bits * samplesPerBit));
  let level = 0;
  for (let bit = 2; bit < bits - 2; bit++) {
    const next = pattern ? Number(pattern[bit % pattern.length]) : Math.round(random.uniform());
    if (next === level) continue;
    const direction = next - level;
    level = next;
    const errorUi =
      rj * random.normal() +
      (dj / 2) * Math.sign(random.uniform(-1, 1)) +
      (dcd / 2) * direction +
      (pj / 2) * Math.sin(2 * Math.PI * pjCyclesPerBit * bit);
    const at = (bit + errorUi + wanderUi(bit)) * samplesPerBit;
    const sigma = edgeUi * samplesPerBit;
    let before = 0;
    for (let index = Math.floor(at - 5 * sigma); index <= at + 5 * sigma + 1; index++) {
      const now = index > at + 5 * sigma ? 1 : gaussianTail((at - index) / sigma);
      steps[index] += direction * (now - before);
      before = now;
    }
  }
  let total = 0;
  return steps.map(
    (step) => swingV * ((total += step) - 0.5) + offsetV + (noiseV && noiseV * random.normal()),
  );
}
