// One channel's ADC on the test bench, driven at a level that counts from its full scale.
import { coherentFrequencyHz } from '@shared/converter/coherent';
import type { SpectrumOptions } from '@shared/converter/spectrum/analyse';
import type { SpectrumFindings } from '@shared/converter/spectrum/findings';
import type { Stimulus } from '@shared/converter/stimulus';
import { formatQuantity } from '@shared/text/quantity';
import type { BoardContext } from '../procedure';
import { channelOf } from './adcParameters';
import { checkStimulus, type DrivenInput, type TestBench } from './testBench';

export const USUAL_LEVEL_DBFS = -1;
export const USUAL_RECORD = 2 ** 14;
/** Of the sample rate. It leaves nine harmonics below half of it. */
export const USUAL_FREQUENCY_SHARE = 0.05;
export const SETTLE_S = 0.05;

export interface Tone {
  shape: Stimulus['shape'];
  levelDbfs: number;
  /** Moved to the nearest that is coherent with the record. */
  wantedHz: number;
  samples: number;
}

export class AdcUnderTest {
  readonly channel: number;
  private readonly input: Extract<DrivenInput, 'adc' | 'differential'>;

  constructor(
    private readonly context: BoardContext,
    private readonly bench: TestBench,
    { channel, input, bits }: { channel?: number; input: 'adc' | 'amplifier'; bits?: number },
  ) {
    this.channel = channelOf(context.map, channel);
    this.input = input === 'adc' ? 'adc' : 'differential';
    if (bits && bits !== bench.sampleBits)
      context.warn(`The map gives the ADC ${bench.sampleBits} bits, so --bits was not used.`);
  }

  /** Throws where the chip cannot bear it. */
  stimulusFor({ shape, levelDbfs, wantedHz, samples }: Tone): Stimulus {
    const stimulus = {
      shape,
      frequencyHz: coherentFrequencyHz(wantedHz, this.bench.sampleRateHz, samples),
      peakToPeakV: this.bench.fullScaleV(this.input, this.channel) * 10 ** (levelDbfs / 20),
      offsetV: 0,
    };
    checkStimulus(this.context.map, this.input, stimulus);
    return stimulus;
  }

  async drive(tone: Tone): Promise<Stimulus> {
    const stimulus = this.stimulusFor(tone);
    await this.bench.drive(this.input, stimulus, this.channel);
    return stimulus;
  }

  async measureSpectrum(
    tone: Omit<Tone, 'shape'>,
    options: SpectrumOptions,
    onProgress: (fraction: number) => void,
  ): Promise<SpectrumFindings & { codes: Float64Array; stimulus: Stimulus }> {
    const { bench, context } = this;
    const stimulus = await this.drive({ ...tone, shape: 'sine' });
    const [codes] = await bench.capture([this.channel], tone.samples, {
      settleS: SETTLE_S,
      onProgress,
    });
    const [fullScale, rateHz] = [2 ** bench.sampleBits, bench.sampleRateHz];
    const samples = codes.map((code) => code + fullScale / 2);
    const analyse = (fault?: { reason: string; advice: string }): Promise<SpectrumFindings> =>
      context.jobs.run(
        'spectrumOfRecord',
        { record: { samples, unit: 'LSB', fullScale, rateHz, fault }, options },
        { signal: context.signal },
      );
    let findings = await analyse();
    // Hum on an open input is a tone too, but not the generator's.
    const foundHz = findings.metrics.frequencyHz.value;
    const aliasHz = Math.abs(
      stimulus.frequencyHz - rateHz * Math.round(stimulus.frequencyHz / rateHz),
    );
    if (
      foundHz !== null &&
      Math.abs(foundHz - aliasHz) > 0.02 * stimulus.frequencyHz + rateHz / tone.samples
    ) {
      const [found, sent] = [foundHz, aliasHz].map((hz) => formatQuantity(hz, 'Hz'));
      findings = await analyse({
        reason: `the largest tone is at ${found}, not the generator's ${sent}`,
        advice: "check the wiring and the chip's clock",
      });
    }
    return { ...findings, codes, stimulus };
  }
}
