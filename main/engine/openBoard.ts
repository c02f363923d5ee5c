import type { ConnectionState, ConnectOptions, LinkHealth } from '@shared/contract/api';
import type { ModemLines } from '@shared/contract/link';
import { liveWarnings, sendsFeatures } from '@shared/neural/seizure/streamDetector';
import type { FieldValues } from '@shared/registers/map';
import { importReminders } from '../chips/catalogue';
import type { Session } from './connection/session';
import { History, type ChipState } from './history';
import type { LiveMonitor } from './liveMonitor';

const HEALTH_INTERVAL_MS = 1000;

let nextId = 1;

/** A session that the window keeps open: its last known values, its history and its heartbeat. */
export class OpenBoard {
  readonly history: History;
  writeCount = 0;
  /** What the board held before the link was lost, and holds no longer. */
  lost: { values: FieldValues; wasReset: boolean } | undefined;
  private readonly id = nextId++;
  private readonly timer: NodeJS.Timeout;
  private isBeating = false;

  constructor(
    readonly session: Session,
    public values: FieldValues,
    /** What it would take to connect again. */
    public options: ConnectOptions,
    private readonly live: LiveMonitor,
    onHealth: (health: LinkHealth) => void,
  ) {
    this.history = new History(session.definition.map);
    const { statistics } = session.bridge;
    let last = { atMs: performance.now(), bytes: statistics.receivedBytes };
    onHealth({ ...statistics, bytesPerSecond: 0, lostWindows: 0 });
    this.timer = setInterval(() => {
      const now = { atMs: performance.now(), bytes: statistics.receivedBytes };
      const bytesPerSecond = (1000 * (now.bytes - last.bytes)) / (now.atMs - last.atMs);
      last = now;
      onHealth({
        ...statistics,
        bytesPerSecond,
        lostWindows: live.buffer.lostWindows,
        seizureScore: live.buffer.score,
      });
      void this.beat();
    }, HEALTH_INTERVAL_MS);
  }

  get state(): ConnectionState {
    const { session, values, history } = this;
    const { learnedDecoder: decoder, detector, receiver } = session;
    const neural = session.neural?.configuration(values);
    return {
      id: this.id,
      board: session.board,
      seed: session.seed,
      values,
      undo: history.done.at(-1)?.label,
      redo: history.undone.at(-1)?.label,
      writeCount: this.writeCount,
      lostSettings: this.lost && {
        count: Object.keys(this.lost.values).length,
        wasReset: this.lost.wasReset,
      },
      lines: session.bridge.transport.setLines && {
        dtr: this.options.dtr ?? true,
        rts: this.options.rts ?? true,
      },
      learnedDecoder: decoder && {
        trainedOn: decoder.trainedOn,
        sampleRateHz: decoder.sampleRateHz,
      },
      detector: neural &&
        detector && {
          name: detector.name,
          threshold: detector.rule.threshold,
          isRunning: sendsFeatures(neural, detector),
          warnings: liveWarnings(neural, detector),
        },
      neural,
      receiver: receiver && {
        lanes: receiver.lanes.length,
        usualLane: session.usualLane!,
        phasesPerUi: receiver.phasesPerUi,
        bitRateHz: receiver.bitRateHz,
      },
      pll: session.definition.map.driver === 'pll' || undefined,
      warnings: [
        ...importReminders(session.definition),
        ...(session.channel?.warnings ?? []),
        ...session.warningsFor(values),
      ],
    };
  }

  /**
   * Gives `action` the board with the stream stopped, so that no window is decoded with the wrong
   * LUT. With a label, what it changes becomes a step of undo.
   */
  async change<Result>(label: string | undefined, action: () => Promise<Result>): Promise<Result> {
    await this.live.pause();
    const before = this.chipState();
    try {
      return await action();
    } finally {
      // If the link is lost, its own report ends the connection.
      this.values = await this.session.snapshot().catch(() => this.values);
      if (label) this.history.record(label, before, this.chipState());
      this.live.resume(this.session, this.values);
    }
  }

  step(direction: 'undo' | 'redo'): Promise<void> {
    return this.change(undefined, () =>
      this.history.step(direction, async ({ values, decoder }) => {
        await this.session.chip.write(values, direction);
        this.session.learnedDecoder = decoder;
      }),
    );
  }

  async setLines(lines: ModemLines): Promise<void> {
    await this.session.bridge.transport.setLines?.(lines);
    this.options = { ...this.options, ...lines };
  }

  async settleLostSettings(restore: boolean): Promise<void> {
    const { lost, session } = this;
    if (lost && restore)
      await this.change('restored settings', () => session.chip.write(lost.values, 'restore'));
    this.lost = undefined;
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.live.pause();
    await this.session.bridge.close();
  }

  private chipState(): ChipState {
    return { values: this.values, decoder: this.session.learnedDecoder };
  }

  /** An unplugged adapter may say nothing at all, and only a request finds that out. */
  private async beat(): Promise<void> {
    if (this.isBeating) return;
    this.isBeating = true;
    await this.session.bridge.execute([{ kind: 'wait', durationUs: 0 }]).catch(() => undefined);
    this.isBeating = false;
  }
}
