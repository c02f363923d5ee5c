import type { LiveState } from '@shared/contract/api';
import { describeError } from '@shared/errors';
import { ALARM_TEXT, StreamDetector } from '@shared/neural/seizure/streamDetector';
import { StreamDecoder } from '@shared/neural/streamDecoder';
import { triggerMark } from '@shared/neural/triggers';
import type { FieldValues } from '@shared/registers/map';
import type { Session } from './connection/session';
import { LiveBuffer } from './liveBuffer';

/** Streams the board into the live buffer whenever nothing else needs it. */
export class LiveMonitor {
  readonly buffer = new LiveBuffer();
  /** What the user wants, which outlasts the pauses for writes and procedures. */
  state: LiveState = { running: true, decoder: 'linear' };
  private streaming: { stop: AbortController; ended: Promise<void> } | undefined;

  constructor(private readonly onChange: () => void) {}

  reset(): void {
    this.buffer.clear();
    this.state = { running: true, decoder: 'linear' };
  }

  resume(session: Session, values: FieldValues): void {
    if (!this.state.running || this.streaming || !session.neural) return;
    const stop = new AbortController();
    const ended = this.stream(session, values, stop.signal).catch((error) => {
      if (stop.signal.aborted) return;
      this.streaming = undefined;
      this.state = { ...this.state, running: false, problem: describeError(error).message };
      this.onChange();
    });
    this.streaming = { stop, ended };
  }

  async pause(): Promise<void> {
    this.streaming?.stop.abort();
    await this.streaming?.ended;
    this.streaming = this.buffer.score = undefined;
  }

  private async stream(session: Session, values: FieldValues, signal: AbortSignal): Promise<void> {
    const configuration = session.neural!.configuration(values);
    if (!session.learnedDecoder) this.state = { ...this.state, decoder: 'linear' };
    const choice =
      this.state.decoder === 'learned'
        ? { name: this.state.decoder, learned: session.learnedDecoder }
        : { name: session.neural!.scheme.decoders[0] };
    let nextCounter = 0;
    const decoder = new StreamDecoder(configuration, choice, (counter, traces) => {
      // What a decoder cannot vouch for is not drawn.
      if (decoder.unsolvedWindows > 0) return void (decoder.unsolvedWindows = 0);
      this.buffer.push(traces, counter - nextCounter);
      nextCounter = counter + 1;
    });
    this.buffer.resume(configuration);
    const startS = this.buffer.timeS;
    const detector = StreamDetector.live(session.detector, configuration);
    const stream = await session.bridge.startStream(
      'live',
      (window) => {
        const words = decoder.push(window);
        const alarmS = detector?.add(window.counter, words);
        this.buffer.score = detector?.meanScore;
        if (alarmS !== undefined) this.buffer.mark(startS + alarmS, ALARM_TEXT);
      },
      (trigger) => {
        const { onsetS, text } = triggerMark(trigger, session.neural!);
        this.buffer.mark(startS + onsetS, text);
      },
    );
    await stream.stopAfter(() => stream.until(() => false, signal));
  }
}
