import type {
  Activity,
  BenchState,
  ConnectOptions,
  EngineEvents,
  WriteRecord,
} from '@shared/contract/api';
import type { Figure } from '@shared/contract/figure';
import type { RunLabels } from '@shared/contract/run';
import { cancelledError, inputError } from '@shared/errors';
import type { RegisterMap } from '@shared/registers/map';
import { DEFAULT_CHIP, loadChip } from '../chips/catalogue';
import type { JobRunner } from '../jobs/runner';
import type { Operator, Procedure } from '../procedures/procedure';
import { PROCEDURES } from '../procedures/registry';
import { RunStore } from '../runs/store';
import { WriteLog } from '../runs/writeLog';
import { connect, isVirtualPort } from './connection/connect';
import { InstrumentShelf } from './instrumentShelf';
import { LiveMonitor } from './liveMonitor';
import { OpenBoard } from './openBoard';
import type { PreparedRun } from './prepareRun';
import { keepTrying, lostSettings } from './reconnector';
import { runProcedure } from './runProcedure';

const PROGRESS_INTERVAL_MS = 100;

interface Running {
  activity: Activity;
  figures: readonly Figure[];
  operator: Operator;
  controller: AbortController;
  onAnswer?: (isYes: boolean) => void;
}

/** The bench behind the window: at most one board, and one thing done to it at a time. */
export class Bench {
  readonly store: RunStore;
  readonly writeLog: WriteLog;
  readonly live = new LiveMonitor(() => this.publish());
  readonly instruments = new InstrumentShelf(
    () => this.open?.session.instruments ?? [],
    () => this.publish(),
  );
  readonly listeners = new Set<EngineEvents>();
  private open: OpenBoard | undefined;
  private connectionProblem: string | undefined;
  private reconnecting: { port: string; stop: AbortController } | undefined;
  private running: Running | undefined;
  private readonly latestRuns: Record<string, string> = {};
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly home: string,
    private readonly jobs: JobRunner,
  ) {
    this.store = new RunStore(home);
    this.writeLog = new WriteLog(home);
  }

  get state(): BenchState {
    return {
      connection: this.open?.state,
      connectionProblem: this.connectionProblem,
      reconnecting: this.reconnecting?.port,
      instruments: this.instruments.state,
      live: this.live.state,
      activity: this.running?.activity,
      latestRuns: this.latestRuns,
    };
  }

  get runningFigures(): Figure[] {
    return [...(this.running?.figures ?? [])];
  }

  get board(): OpenBoard {
    if (this.open) return this.open;
    throw inputError(
      'not-connected',
      'No board is connected; connect one, or start a virtual one.',
    );
  }

  /** Runs `action` after those before it, and tells the window how things stand afterwards. */
  inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    this.refuseWhileRunning();
    return this.enqueue(action);
  }

  connect(options: ConnectOptions): Promise<void> {
    this.stopReconnecting();
    return this.inTurn(async () => {
      // A port has one owner at a time. A virtual board that fails to start need not cost the old one.
      if (!isVirtualPort(options.port)) await this.closeBoard();
      await this.openBoard(options);
      // What was measured on the last board says nothing about this one.
      for (const { name, needsBoard } of PROCEDURES) if (needsBoard) delete this.latestRuns[name];
    });
  }

  disconnect(): Promise<void> {
    this.stopReconnecting();
    return this.inTurn(() => this.closeBoard());
  }

  /** Resolves with the run's id. */
  async run(prepared: PreparedRun, labels: RunLabels): Promise<string> {
    this.refuseWhileRunning();
    const { name, title, interactive = false, needsBoard, defaultChip } = prepared.procedure;
    const running: Running = {
      activity: {
        procedure: name,
        title,
        interactive,
        progress: { step: 'Starting' },
        revision: 0,
      },
      figures: [],
      operator: { finished: false },
      controller: new AbortController(),
    };
    running.operator.ask = (question, signal) =>
      new Promise<boolean>((resolve, reject) => {
        running.activity.question = question;
        running.onAnswer = resolve;
        signal.addEventListener('abort', () => reject(cancelledError()));
      }).finally(() => (running.activity.question = running.onAnswer = undefined));
    const execute = async (): Promise<string> => {
      const session = this.open?.session;
      const usual = loadChip(defaultChip ?? DEFAULT_CHIP);
      // Work on files is for the connected chip only if that is of the procedure's kind.
      const suits =
        needsBoard || (session && isSuited(prepared.procedure, session.definition.map, usual.map));
      const { run } = await runProcedure(prepared, {
        store: this.store,
        jobs: this.jobs,
        definition: session && suits ? session.definition : usual,
        session,
        instruments: this.instruments.added,
        labels,
        signal: running.controller.signal,
        operator: running.operator,
        display: this.live.buffer,
        ...prepared.repeat?.setting,
        onProgress: (progress) => (running.activity.progress = progress),
        onFigures(figures) {
          running.figures = figures;
          running.activity.revision++;
        },
      });
      return (this.latestRuns[name] = run.id);
    };
    this.running = running;
    this.publish();
    const timer = setInterval(() => this.publish(), PROGRESS_INTERVAL_MS);
    return this.enqueue(async () => {
      try {
        return await (needsBoard ? this.board.change(title, execute) : execute());
      } finally {
        clearInterval(timer);
        this.running = undefined;
      }
    });
  }

  mark(text: string): void {
    const onMark = this.running?.operator.onMark;
    if (!onMark) throw inputError('not-recording', 'Marks go into a recording; start one first.');
    onMark(text);
  }

  answer(isYes: boolean): void {
    this.running?.onAnswer?.(isYes);
  }

  finish(): void {
    if (this.running) this.running.operator.finished = true;
  }

  cancel(): void {
    this.running?.controller.abort(cancelledError());
  }

  /** A recording is ended and kept; anything else is cancelled. */
  shutDown(): Promise<void> {
    this.stopReconnecting();
    if (this.running?.activity.interactive) this.finish();
    else this.cancel();
    return this.enqueue(() => this.closeBoard().finally(() => this.instruments.close()));
  }

  /** `earlier` is the same board, before its link was lost. */
  private async openBoard(
    options: ConnectOptions,
    earlier?: OpenBoard,
    wasReset = false,
  ): Promise<void> {
    const onWrites = (records: WriteRecord[]): void => {
      if (this.open) this.open.writeCount += records.length;
      this.writeLog.append(records);
    };
    const session = await connect(options, onWrites, earlier?.session.definition);
    const values = await session.snapshot().catch(async (error) => {
      await session.bridge.close();
      throw error;
    });
    await this.closeBoard();
    const open = (this.open = new OpenBoard(session, values, options, this.live, (health) => {
      for (const listener of this.listeners) listener.healthChanged(health);
    }));
    if (earlier) {
      const { learnedDecoder, detector } = earlier.session;
      Object.assign(session, { learnedDecoder, detector });
      const lost = lostSettings(
        session.definition.map,
        { ...earlier.values, ...earlier.lost?.values },
        values,
        wasReset,
      );
      if (Object.keys(lost).length > 0) open.lost = { values: lost, wasReset };
    }
    void session.bridge.lost.then((error) =>
      this.enqueue(async () => {
        if (this.open !== open) return;
        await this.closeBoard(error.message);
        if (!isVirtualPort(options.port)) void this.reconnect(open, error.code === 'board-reset');
      }),
    );
    this.live.resume(session, values);
  }

  private async reconnect(earlier: OpenBoard, wasReset: boolean): Promise<void> {
    const attempts = (this.reconnecting = {
      port: earlier.options.port,
      stop: new AbortController(),
    });
    const { signal } = attempts.stop;
    const attempt = (): Promise<void> =>
      this.enqueue(async () =>
        signal.aborted ? undefined : this.openBoard(earlier.options, earlier, wasReset),
      );
    const problem = await keepTrying(attempt, signal);
    if (this.reconnecting !== attempts) return;
    this.reconnecting = undefined;
    this.connectionProblem = problem ?? this.connectionProblem;
    this.publish();
  }

  private stopReconnecting(): void {
    this.reconnecting?.stop.abort();
    this.reconnecting = undefined;
  }

  private enqueue<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(action).finally(() => this.publish());
    this.queue = result.catch(() => undefined);
    return result;
  }

  private refuseWhileRunning(): void {
    if (!this.running) return;
    throw inputError(
      'busy',
      `"${this.running.activity.title}" is running; let it end, or stop it.`,
    );
  }

  private async closeBoard(problem?: string): Promise<void> {
    const { open } = this;
    this.open = undefined;
    this.connectionProblem = problem;
    await open?.close();
    this.live.reset();
  }

  private publish(): void {
    const { state } = this;
    for (const listener of this.listeners) listener.stateChanged(state);
  }
}

function isSuited({ checkMap }: Procedure, map: RegisterMap, usual: RegisterMap): boolean {
  if (map.driver === usual.driver || !checkMap) return map.driver === usual.driver;
  try {
    checkMap(map);
    return true;
  } catch {
    return false;
  }
}
