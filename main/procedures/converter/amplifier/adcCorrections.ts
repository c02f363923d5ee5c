import { adcCorrectionOf, type AdcCorrection } from '@shared/converter/amplifier/adcShape';
import { extent } from '@shared/math/arrays';
import type { TestBench } from '../testBench';

const CYCLES_PER_SAMPLE = 0.010734;
const SAMPLES = 2 ** 15;
/** What a function generator can make. */
const LEAST_V = 2e-3;

/** For the codes that each channel rests at. The inputs end up on the ADCs. */
export async function measureAdcCorrections(
  bench: TestBench,
  channels: number[],
): Promise<(AdcCorrection | undefined)[]> {
  const half = 2 ** (bench.sampleBits - 1);
  await bench.short();
  const resting = extent(...(await bench.capture(channels, 1024, { settleS: 0.05 })))!;
  const amplitudeLsb = Math.min(0.9 * half, 2 * Math.max(...resting.map(Math.abs)) + 8);
  const peakToPeakV = Math.max(LEAST_V, (amplitudeLsb * bench.adcRangeV) / half);
  await bench.drive('adc', {
    shape: 'sine',
    frequencyHz: CYCLES_PER_SAMPLE * bench.sampleRateHz,
    peakToPeakV,
    offsetV: 0,
  });
  const sines = await bench.capture(channels, SAMPLES, { settleS: 0.01 });
  return sines.map((codes) =>
    adcCorrectionOf(codes, CYCLES_PER_SAMPLE, (peakToPeakV * half) / bench.adcRangeV),
  );
}
