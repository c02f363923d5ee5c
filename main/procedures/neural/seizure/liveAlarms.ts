import type { Annotation } from '@shared/formats/recording';
import type { NeuralConfiguration } from '@shared/neural/configuration';
import type { Words } from '@shared/neural/scheme';
import { electrodeLabel, type DeployedDetector } from '@shared/neural/seizure/detector';
import { electrodeTable } from '@shared/neural/seizure/figures';
import { ALARM_TEXT, liveWarnings, StreamDetector } from '@shared/neural/seizure/streamDetector';
import { metric, noMetric, type BoardContext } from '../../procedure';

/** The board's detector, for the length of a recording. */
export class LiveAlarms {
  private readonly alarmsS: number[] = [];
  private hasJudged = false;

  private constructor(
    private readonly context: BoardContext,
    private readonly detector: DeployedDetector,
    private readonly stream: StreamDetector,
  ) {}

  static start(context: BoardContext, configuration: NeuralConfiguration): LiveAlarms | undefined {
    const {
      board: { detector },
      warn,
    } = context;
    if (!detector) return undefined;
    const stream = StreamDetector.live(detector, configuration);
    if (!stream) {
      warn(
        `The LUTs no longer hold the rows of ${detector.name}, so it raised no alarms; deploy it again.`,
      );
      return undefined;
    }
    liveWarnings(configuration, detector).forEach(warn);
    return new LiveAlarms(context, detector, stream);
  }

  add(counter: number, words: Words): Annotation | undefined {
    const { display, announce } = this.context;
    const onsetS = this.stream.add(counter, words);
    const { meanScore } = this.stream;
    this.hasJudged ||= meanScore !== undefined;
    if (display) display.score = meanScore;
    if (onsetS === undefined) return undefined;
    this.alarmsS.push(onsetS);
    announce(`${ALARM_TEXT} at ${onsetS.toFixed(1)} s.`);
    return { onsetS, durationS: 0, text: ALARM_TEXT };
  }

  report(): void {
    const { alarmsS, detector } = this;
    this.context.report({
      metrics: {
        alarms: this.hasJudged
          ? metric('Seizure alarms', alarmsS.length)
          : noMetric(
              'Seizure alarms',
              '',
              `the detector needs ${detector.rule.smoothingS} s of signal`,
            ),
      },
      details: {
        detector: detector.name,
        electrodes: detector.channels.map(electrodeLabel),
        alarmsS,
      },
      figures: [electrodeTable(detector)],
    });
  }
}
