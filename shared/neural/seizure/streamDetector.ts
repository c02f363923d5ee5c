import { probability } from '../../math/boosting/trees';
import { quote } from '../../text/phrases';
import { formatQuantity } from '../../text/quantity';
import { ROWS_KEPT, unpackCoefficients, WINDOW_SAMPLES } from '../cht';
import type { NeuralConfiguration } from '../configuration';
import type { Words } from '../scheme';
import { AlarmGate, ScoreSmoother } from './alarms';
import type { Detector } from './detector';
import { RATE_TOLERANCE, unitFactor } from './electrodes';

export const ALARM_TEXT = 'Seizure alarm';
/** Over a few lost windows the mean goes on; a longer gap starts it again. */
const LONGEST_BRIDGED_SHARE = 0.25;

/** Whether the chip sends the coefficients that the detector was trained on. */
export function sendsFeatures(configuration: NeuralConfiguration, { channels }: Detector): boolean {
  if (configuration.scheme !== 'cht') return false;
  return channels.every(({ rows }, index) => {
    const channel = configuration.channels.at(index);
    return channel?.mode === 'cht' && channel.rows.join() === rows.join();
  });
}

/** From the chip's codes to the detector's, by channel. Undefined where the units do not say. */
function liveGains(
  { channels, unit }: NeuralConfiguration,
  detector: Detector,
): number[] | undefined {
  const gains = detector.channels.map(
    (own, index) =>
      channels[index].unitsPerCode * (unitFactor(unit, own.unit) ?? NaN) * own.codesPerUnit,
  );
  return gains.some(Number.isNaN) ? undefined : gains;
}

/** Why alarms on the chip's own inputs may mean little. */
export function liveWarnings(configuration: NeuralConfiguration, detector: Detector): string[] {
  const [theirs, ours] = [detector, configuration].map(({ sampleRateHz }) =>
    formatQuantity(sampleRateHz, 'S/s'),
  );
  return [
    Math.abs(configuration.sampleRateHz / detector.sampleRateHz - 1) > RATE_TOLERANCE &&
      `The detector was trained at ${theirs} and the chip samples at ${ours}, ` +
        `where its rows mean other bands, so live alarms say nothing about seizures; ` +
        `clock the chip at the detector's rate, or train on recordings at the chip's.`,
    !liveGains(configuration, detector) &&
      `The detector was trained on signals in ${quote(detector.channels[0].unit)} ` +
        `and the chip's are in ${quote(configuration.unit)}, so it takes the chip's codes as they are; ` +
        `set the gain so that the largest signals just reach full scale.`,
  ].filter((warning) => warning !== false);
}

/** Runs a detector on the coefficients as the chip sends them, with no reconstruction. */
export class StreamDetector {
  /** Of the latest window. */
  score = NaN;
  private smoothed = NaN;
  private readonly smoother: ScoreSmoother;
  private readonly gate: AlarmGate;
  private readonly coefficients = new Int16Array(ROWS_KEPT);
  private readonly features: Float64Array;
  private nextCounter = 0;

  constructor(
    private readonly detector: Detector,
    private readonly windowS: number,
    private readonly gains?: readonly number[],
  ) {
    this.smoother = new ScoreSmoother(detector.rule.smoothingS, windowS);
    this.gate = new AlarmGate(detector.rule);
    this.features = new Float64Array(detector.channels.length * ROWS_KEPT);
  }

  /** For the chip's own inputs, at its own rate and gain. Undefined unless it sends the features. */
  static live(
    detector: Detector | undefined,
    configuration: NeuralConfiguration,
  ): StreamDetector | undefined {
    if (!detector || !sendsFeatures(configuration, detector)) return undefined;
    return new StreamDetector(
      detector,
      WINDOW_SAMPLES / configuration.sampleRateHz,
      liveGains(configuration, detector),
    );
  }

  /** Undefined until enough windows have come. */
  get meanScore(): number | undefined {
    return Number.isNaN(this.smoothed) ? undefined : this.smoothed;
  }

  /** Returns the time of the alarm, if this window raises one. */
  add(
    counter: number,
    words: Words,
    endS = (counter + 1) * this.windowS,
    afterBreak = false,
  ): number | undefined {
    const { detector, coefficients, features } = this;
    for (let channel = 0; channel < detector.channels.length; channel++) {
      unpackCoefficients(words[channel], coefficients);
      const gain = this.gains?.[channel] ?? 1;
      for (let slot = 0; slot < ROWS_KEPT; slot++)
        features[channel * ROWS_KEPT + slot] = gain * Math.abs(coefficients[slot]);
    }
    const lostS = (counter - this.nextCounter) * this.windowS;
    this.nextCounter = counter + 1;
    this.score = Math.fround(probability(detector.trees, (feature) => features[feature]));
    this.smoothed = this.smoother.add(
      this.score,
      afterBreak || lostS > LONGEST_BRIDGED_SHARE * detector.rule.smoothingS,
    );
    return this.gate.raises(this.smoothed, endS) ? endS : undefined;
  }
}
