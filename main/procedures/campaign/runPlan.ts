import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PlanStep } from '@shared/campaign/plan';
import type { PlanDetails, StepRecord, StepStatus } from '@shared/contract/campaign';
import type { Figure } from '@shared/contract/figure';
import type { Run } from '@shared/contract/run';
import { formatMetric } from '@shared/contract/runText';
import { ChipbenchError, describeError, type ErrorDescription } from '@shared/errors';
import { asValues, fieldNamed, isSetting } from '@shared/registers/map';
import { readModels, saveModels, type BoardModels } from '../../files/boardModels';
import { readProfile } from '../../files/profiles';
import { metric, type BoardContext } from '../procedure';
import { judgeStep, otherFailures, withLimits } from './judgeStep';
import { valuesOf, waitOf, type PlanFile } from './planFile';

export const STEPS_TITLE = 'Steps';
const FINISHED: StepStatus[] = ['done', 'pass', 'fail', 'unmeasured'];

/** Runs the steps until one stops the plan, and then the clean-up whatever happened. */
export class PlanRun {
  private readonly details: PlanDetails;
  private readonly stepCount: number;
  /** Those that the checkpoint holds. */
  private saved: BoardModels | undefined;

  constructor(
    private readonly context: BoardContext,
    private readonly file: PlanFile,
    private readonly asksOperator: boolean,
  ) {
    const { steps } = file.plan;
    this.stepCount = steps.filter(({ isCleanup }) => !isCleanup).length;
    this.details = {
      steps: steps.map((step) => ({
        id: step.id,
        title: file.titleOf(step),
        isCleanup: step.isCleanup,
        status: 'waiting',
      })),
      planSha256: file.sha256,
      checkpoint: { values: {}, files: {} },
    };
  }

  /** `earlier` is an unfinished run of the same plan. */
  async run(earlier?: Run): Promise<void> {
    const { context, details } = this;
    const { steps } = this.file.plan;
    let fault: ErrorDescription | undefined;
    let isStopped = false;
    if (earlier) {
      fault = await this.takeOver(earlier).then(() => undefined, describeError);
    }
    for (const [at, step] of steps.entries()) {
      const record = details.steps[at];
      if (record.status === 'waiting' && !step.isCleanup && (fault || isStopped)) {
        Object.assign(record, {
          status: 'skipped',
          metrics: withLimits({}, step.limits, 'the step was skipped'),
        });
      } else if (record.status === 'waiting') {
        const failure = await this.attempt(step, record, at);
        if (failure && fault)
          context.warn(`The clean-up step "${record.title}" failed too: ${failure.message}`);
        fault ??= failure && {
          ...failure,
          message:
            failure.kind === 'cancelled' ? failure.message : `${record.title}: ${failure.message}`,
        };
      }
      isStopped ||=
        step.onFail === 'stop' && (record.status === 'fail' || record.status === 'unmeasured');
      this.reportStep(record);
    }
    const has = (status: StepStatus): boolean =>
      details.steps.some((record) => record.status === status);
    const ending = fault && (fault.kind === 'cancelled' ? 'cancelled' : 'error');
    details.verdict = ending ?? (['fail', 'unmeasured', 'pass'] as const).find(has) ?? 'done';
    this.save();
    if (fault) throw new ChipbenchError(fault);
  }

  private async takeOver({ id, details, source }: Run): Promise<void> {
    const { context } = this;
    const { steps, checkpoint } = details as unknown as PlanDetails;
    Object.assign(this.details, { resumedFrom: id, checkpoint });
    if (source === 'simulated') context.markSimulated();
    this.save();
    steps.slice(0, this.stepCount).forEach((record, at) => {
      if (!FINISHED.includes(record.status)) return;
      this.details.steps[at] = record;
      const stored = record.runId && context.loadStored(record.runId);
      if (stored) this.reportRun(record, stored.run, stored.figures);
    });
    if (checkpoint.models) Object.assign(context.board, readModels(checkpoint.models, context.map));
    await context.board.program(asValues(checkpoint.values), 'resumed plan', context.warn);
  }

  private async keepCheckpoint(files: Record<string, string>, stepNumber: number): Promise<void> {
    const { board, map, output } = this.context;
    const settings = Object.entries(await board.snapshot()).filter(([name]) =>
      isSetting(fieldNamed(map, name)),
    );
    const { learnedDecoder, detector } = board;
    const isSaved =
      learnedDecoder === this.saved?.learnedDecoder && detector === this.saved?.detector;
    // Under a new name, so that a crash just now leaves the earlier checkpoint whole.
    const models = isSaved
      ? this.details.checkpoint.models
      : saveModels(board, map, `step-${stepNumber}`, output);
    this.saved = { learnedDecoder, detector };
    this.details.checkpoint = { values: Object.fromEntries(settings), files, models };
  }

  private async attempt(
    step: PlanStep,
    record: StepRecord,
    at: number,
  ): Promise<ErrorDescription | undefined> {
    const { context } = this;
    // A cancel must not cut the clean-up short.
    const signal = step.isCleanup ? new AbortController().signal : context.signal;
    const progress = (fraction = 0, detail?: string): void =>
      context.progress(
        detail ? `${record.title}: ${detail}` : record.title,
        (at + fraction) / this.details.steps.length,
      );
    try {
      signal.throwIfAborted();
      record.status = 'running';
      this.save();
      progress();
      const files = { ...this.details.checkpoint.files };
      Object.assign(record, await this.perform(step, record, files, signal, progress));
      if (!step.isCleanup) await this.keepCheckpoint(files, at + 1);
      return undefined;
    } catch (error) {
      const failure = describeError(signal.aborted ? signal.reason : error);
      const status = failure.kind === 'cancelled' ? 'cancelled' : 'error';
      Object.assign(record, {
        status,
        message: failure.message,
        metrics: withLimits({}, step.limits, 'the step did not end'),
      });
      return failure;
    }
  }

  private async perform(
    step: PlanStep,
    record: StepRecord,
    files: Record<string, string>,
    signal: AbortSignal,
    progress: (fraction?: number, detail?: string) => void,
  ): Promise<Partial<StepRecord>> {
    const { board, map, warn, operator, output, runStep } = this.context;
    const call = this.file.callOf(step, files, (name) => output(name, name));
    if (call) {
      const { run, figures, error } = await runStep(call.procedure, call.typed, {
        signal,
        isKept: true,
        onProgress: ({ step: detail, fraction }) => progress(fraction, detail),
        onFigures: (soFar) => this.reportFigures(record, soFar),
      });
      record.runId = run?.id;
      if (run) this.reportRun(record, run, figures);
      if (error || !run) throw new ChipbenchError(error!);
      const metrics = withLimits(run.metrics, step.limits);
      return { metrics, ...judgeStep(metrics, otherFailures(run)) };
    }
    if (step.prompt !== undefined) {
      if (step.isCleanup) warn(`For the operator: ${step.prompt}`);
      if (step.isCleanup || !this.asksOperator)
        return { status: 'done', message: 'Nobody was asked.' };
      return (await operator.ask!(step.prompt, signal))
        ? { status: 'done', message: 'Confirmed.' }
        : { status: 'fail', message: 'The operator answered no.' };
    }
    if (step.profile !== undefined) {
      const path = this.file.inputPath(step.profile, files);
      const profile = readProfile(path, map);
      await board.program(profile.values, `profile ${basename(path)}`, warn);
      board.learnedDecoder = profile.decoder ?? board.learnedDecoder;
    }
    if (step.set) await board.program(asValues(valuesOf(step, map)), 'plan', warn);
    await sleep(1000 * waitOf(step), undefined, { signal });
    return { status: 'done' };
  }

  private reportRun(record: StepRecord, run: Run, figures: readonly Figure[]): void {
    if (run.source === 'simulated') this.context.markSimulated();
    for (const warning of run.warnings) this.context.warn(`${record.title}: ${warning}`);
    if (run.outcome === 'fail')
      this.context.report({
        failures: otherFailures(run).map((failure) => `${record.title}: ${failure}`),
      });
    this.reportFigures(record, figures);
  }

  private reportFigures({ title }: StepRecord, figures: readonly Figure[]): void {
    const isRepeated = this.details.steps.filter((record) => record.title === title).length > 1;
    const running = this.details.steps.findIndex(({ status }) => status === 'running');
    const prefix = isRepeated ? `${title} (step ${running + 1})` : title;
    this.context.report({
      figures: figures.map((figure) => ({
        ...figure,
        title: figure.title === prefix ? prefix : `${prefix}: ${figure.title}`,
      })),
    });
  }

  private reportStep({ id, title, status, message, runId, metrics = {} }: StepRecord): void {
    const limited = Object.entries(metrics).filter(([, { limits }]) => limits);
    this.context.report({
      metrics: Object.fromEntries(
        limited.map(([name, each]) => [
          `${id}.${name}`,
          { ...each, label: `${title}: ${each.label}` },
        ]),
      ),
      failures: status === 'fail' && !runId ? [`${title}: ${message}`] : [],
    });
    this.context.announce(`${status.padEnd(10)} ${title}`);
    this.save();
  }

  private save(): void {
    const { context, details } = this;
    const resultOf = ({ message, metrics = {} }: StepRecord): string => {
      const limited = Object.values(metrics).filter(({ limits }) => limits);
      const shown = limited.length > 0 ? limited : Object.values(metrics).slice(0, 1);
      return message ?? shown.map((each) => `${each.label}: ${formatMetric(each)}`).join('; ');
    };
    const finished = details.steps.filter(
      ({ status, isCleanup }) => !isCleanup && FINISHED.includes(status),
    ).length;
    context.report({
      metrics: { finishedSteps: metric(`Steps finished, of ${this.stepCount}`, finished) },
      details: { ...details },
      figures: [
        {
          kind: 'table',
          title: STEPS_TITLE,
          columns: ['Step', 'Status', 'Result'],
          rows: details.steps.map((record) => [
            record.isCleanup ? `Clean-up: ${record.title}` : record.title,
            record.status,
            record.status === 'skipped' ? '' : resultOf(record),
          ]),
        },
      ],
    });
    context.save();
  }
}
