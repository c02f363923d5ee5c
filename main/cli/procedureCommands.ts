// Commands for the procedures, derived from their declarations.
import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Run } from '@shared/contract/run';
import { formatLimits, formatMetric, listMetrics, SOURCE_NOTES } from '@shared/contract/runText';
import { cancelledError } from '@shared/errors';
import { DEFAULT_CHIP, loadChip } from '../chips/catalogue';
import { isVirtualPort } from '../engine/connection/connect';
import type { Session } from '../engine/connection/session';
import { prepareRun, type PreparedRun } from '../engine/prepareRun';
import { runProcedure } from '../engine/runProcedure';
import { settingOf } from '../engine/setting';
import { homeFolder } from '../files/home';
import type { Instrument } from '../instruments/instrument';
import { WorkerRunner } from '../jobs/runner';
import type { Operator, Procedure } from '../procedures/procedure';
import { describeProcedure, PROCEDURES } from '../procedures/registry';
import { RunStore } from '../runs/store';
import { askOperator } from './askOperator';
import { withInstruments } from './instruments';
import { MarkPrompt } from './markPrompt';
import { addChannelOptions, addFactOptions, declare } from './declare';
import { globalsOf, type GlobalOptions } from './options';
import { alignColumns, EXIT_STATUS, printError, printResult, printWarning } from './output';
import { ProgressBar } from './progressBar';
import { onInterrupt, withSession } from './session';

const GROUP_SUMMARIES = new Map([
  ['neural', 'Learn, program, play back and record a neural chip.'],
  ['serdes', 'Calibrate a receiver, and measure or predict its eye.'],
  ['pll', 'Lock and design a PLL, and measure its phase noise and jitter transfer.'],
  ['adc', "Measure a converter's spectrum and linearity."],
  ['amplifier', "Measure an amplifier's response, noise and rejection."],
  ['power', "Measure a chip's supply current, regulator and wireless power link."],
  ['radio', "Check a transmitter's pulse and spectrum."],
]);

export function addProcedureCommands(program: Command): void {
  for (const procedure of PROCEDURES) {
    const [groupName, commandName] = procedure.name.split('.');
    const group = commandName
      ? (program.commands.find((command) => command.name() === groupName) ??
        program.command(groupName).description(GROUP_SUMMARIES.get(groupName) ?? ''))
      : program;
    const command = group
      .command(commandName || (procedure.command ?? groupName))
      .description(procedure.summary);
    const { parameters } = describeProcedure(procedure);
    const positional = parameters.filter((parameter) => parameter.positional);
    for (const parameter of parameters) declare(command, parameter);
    const takeChannel =
      procedure.virtualChannel && addChannelOptions(command, procedure.virtualChannel);
    if (parameters.some(({ isRecording }) => isRecording)) addFactOptions(command);
    if (Object.keys(procedure.metrics).length > 0) {
      command.addHelpText('after', () => {
        const text = `Metrics, for --json, plans and sweeps: ${listMetrics(procedure.metrics)}.`;
        return `\n${command.createHelp().boxWrap(text, process.stdout.columns || 80)}`;
      });
    }
    command.action(() => {
      const given = positional.map(({ name }, index): [string, unknown] => [
        name,
        command.processedArgs[index],
      ]);
      const typed = { ...command.opts(), ...Object.fromEntries(given) };
      const [channel, others] = takeChannel?.(typed) ?? [undefined, typed];
      const options = globalsOf(program);
      // Only a virtual board has a channel to choose, so naming one says which board is meant.
      const port = options.port ?? (channel && 'virtual');
      if (channel && !isVirtualPort(port!)) {
        printWarning(
          `The channel is chosen only with --port virtual; the board on ${port} keeps its own.`,
        );
      }
      return execute(procedure, others, { ...options, port, channel });
    });
  }
}

async function execute(
  declared: Procedure,
  typed: Record<string, unknown>,
  options: GlobalOptions,
): Promise<void> {
  return executePrepared(prepareRun(declared, typed, options.profile), options);
}

export async function executePrepared(
  prepared: PreparedRun,
  options: GlobalOptions,
): Promise<void> {
  const { procedure } = prepared;
  const chipName = options.chip ?? procedure.defaultChip;
  const named = chipName === undefined ? undefined : loadChip(chipName);
  const store = new RunStore(homeFolder());
  if (named) procedure.checkMap?.(named.map);
  // Opening a port can reset a board, so a whole plan is checked before that.
  if (named && procedure.specialise)
    procedure.check?.(prepared.parameters, settingOf({ definition: named, store }));

  const controller = new AbortController();
  const operator: Operator = { finished: false };
  const takesMarks =
    procedure.interactive && !options.json && process.stdin.isTTY && process.stderr.isTTY;
  const bar = takesMarks ? new MarkPrompt(operator) : new ProgressBar();
  if (process.stdin.isTTY && process.stderr.isTTY) {
    operator.ask = (question, signal) => {
      bar.clear();
      return askOperator(question, signal);
    };
  }
  const warn = (message: string): void => {
    bar.clear();
    printWarning(message);
  };
  const stopListening = onInterrupt(() => {
    // With no length given, Ctrl-C is how a recording ends. A second one cancels.
    const endsIt = procedure.interactive && prepared.parameters.seconds === undefined;
    if (endsIt && !operator.finished) operator.finished = true;
    else controller.abort(cancelledError());
  });
  const start = (session?: Session, instruments?: Instrument[]): ReturnType<typeof runProcedure> =>
    runProcedure(prepared, {
      store,
      jobs: new WorkerRunner(),
      definition: session?.definition ?? named ?? loadChip(DEFAULT_CHIP),
      session,
      instruments,
      labels: options,
      seed: options.seed,
      signal: controller.signal,
      operator,
      onProgress: (progress) => bar.show(progress),
      onWarning: warn,
      onAnnouncement(message) {
        bar.clear();
        process.stderr.write(`${message}\n`);
      },
    });

  const { run, errorKind } = await withInstruments(
    procedure,
    options,
    controller.signal,
    (instruments) =>
      procedure.needsBoard
        ? withSession(options, (session) => start(session, instruments), named)
        : start(),
  ).finally(() => {
    bar.close();
    stopListening();
  });
  printResult(options.json, run, () => summarise(run));
  if (run.error && !options.json) printError(run.error);
  process.exitCode = errorKind
    ? EXIT_STATUS[errorKind]
    : run.outcome === 'fail'
      ? EXIT_STATUS.limit
      : 0;
}

function summarise(run: Run): string[] {
  const metrics = Object.values(run.metrics).map((metric) => [
    metric.label,
    formatMetric(metric),
    formatLimits(metric),
  ]);
  const files = Object.entries(run.files).map(([purpose, file]) => [
    `File (${purpose})`,
    resolve(run.folder, file),
  ]);
  const rows = [...metrics, ...files, ['Run', run.id], ['Folder', run.folder]];
  return [
    `${run.title}: ${run.details.verdict === 'unmeasured' ? 'not all measured, so no pass' : run.outcome}. ${SOURCE_NOTES[run.source]}.`,
    ...run.failures,
    ...alignColumns(rows.map(([name, ...rest]) => [`  ${name}`, rest.join('  ')])),
  ];
}
