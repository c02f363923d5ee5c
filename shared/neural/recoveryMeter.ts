import { metric, noMetric } from '../contract/findings';
import type { Metric } from '../contract/run';

/** Park's specification (table 2.1). */
const GOOD_PERCENT = 1;

/** ‖x̂ − x‖ / ‖x‖ against the gated signal (Park, 4.1.2), over the windows that hold a spike. */
export class RecoveryMeter {
  private windowCount = 0;
  private poorWindows = 0;
  private totalPercent = 0;
  private worstPercent = 0;

  add(gated: Int16Array, recovered: Float64Array): void {
    let energy = 0;
    let error = 0;
    for (let at = 0; at < gated.length; at++) {
      energy += gated[at] ** 2;
      error += (recovered[at] - gated[at]) ** 2;
    }
    if (energy === 0) return;
    const percent = 100 * Math.sqrt(error / energy);
    this.windowCount++;
    this.totalPercent += percent;
    this.worstPercent = Math.max(this.worstPercent, percent);
    if (percent >= GOOD_PERCENT) this.poorWindows++;
  }

  get metrics(): Record<string, Metric> {
    const of = (label: string, value: number, unit: string): Metric =>
      this.windowCount > 0
        ? metric(label, value, unit)
        : noMetric(label, unit, 'no window holds a spike');
    return {
      recoveryErrorPercent: of('Recovery error, worst window', this.worstPercent, '%'),
      meanRecoveryErrorPercent: of(
        'Recovery error, mean',
        this.totalPercent / this.windowCount,
        '%',
      ),
      poorWindows: of(`Windows with ${GOOD_PERCENT} % or more`, this.poorWindows, ''),
    };
  }
}
