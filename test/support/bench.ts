// A board and a host inside the test's own process.
import { strictEqual } from 'node:assert';
import { loadChip } from '@main/chips/catalogue';
import { openBridge } from '@main/engine/connection/connect';
import { Session } from '@main/engine/connection/session';
import { openInMemory } from '@main/engine/connection/virtualInstruments';
import { prepareRun } from '@main/engine/prepareRun';
import { runProcedure } from '@main/engine/runProcedure';
import { runJob } from '@main/jobs/jobs';
import { memoryPair } from '@main/link/memory';
import { unitOfMetric } from '@main/procedures/metricUnits';
import { procedureNamed } from '@main/procedures/registry';
import { RunStore } from '@main/runs/store';
import { createBoard } from '@main/virtual/boards';
import { parseFaults, withFaults } from '@main/virtual/faults';
import { instrumentsAround } from '@main/virtual/instruments/wiring';
import { Mishaps } from '@main/virtual/mishaps';
import { createDevice } from '@main/virtual/models';
import { atCleanUp, scratchFolder } from './scratch';

export const inlineJobs = {
  run: (name, input, options) => runJob(name, input, options?.onProgress ?? (() => {})),
};

/**
 * `tamper` may change the device, and `wrap` the board's end of the cable. A device with a clock
 * output comes with its instruments, whose replies may take `scpiDeadlineMs`.
 */
export async function openBoard({
  definition = loadChip('cht16'),
  faults = [],
  seed = 1,
  baud,
  protocol = 'chipbench',
  bundle,
  tamper,
  scpiDeadlineMs,
  wrap = (end) => end,
} = {}) {
  const device = createDevice(definition.map, { seed, bundle });
  tamper?.(device);
  const [hostEnd, boardEnd] = memoryPair('memory', baud);
  const board = createBoard(device, protocol, baud);
  const mishaps = new Mishaps(parseFaults(faults), () => board.reset());
  board.attach(wrap(mishaps.wrap(withFaults(boardEnd, parseFaults(faults), seed))));
  const bridge = await openBridge(async () => hostEnd, protocol, definition.map, {});
  atCleanUp(() => bridge.close());
  const writes = [];
  const twins = instrumentsAround(device, seed, parseFaults(faults).instruments);
  const instruments = await openInMemory(twins, { deadlineMs: scpiDeadlineMs });
  const onWrites = (records) => writes.push(...records);
  const session = new Session(definition, bridge, onWrites, seed, undefined, instruments);
  // The generator's model: its `output` is the tone that is on, if any.
  const generator = twins.find(({ model }) => model.name === 'generator')?.model;
  return { generator, device, board, boardEnd, bridge, session, chip: session.chip, writes };
}

/** Takes a procedure or its name, and resolves with the run as it was stored. */
export async function run(name, parameters, options = {}) {
  const { session, profile, store = new RunStore(scratchFolder()), ...overrides } = options;
  const procedure = typeof name === 'string' ? procedureNamed(name) : name;
  const result = await runProcedure(prepareRun(procedure, parameters, profile), {
    store,
    jobs: inlineJobs,
    definition: session?.definition ?? loadChip('cht16'),
    session,
    labels: {},
    signal: new AbortController().signal,
    operator: { finished: false },
    ...overrides,
  });
  expectDeclared(procedure, result.run, session);
  return store.load(result.run.id);
}

/** Plans are checked against what a procedure declares, so every run of every test is held to it. */
function expectDeclared(procedure, { metrics, parameters }, session) {
  // A plan's metrics are those of its steps.
  if (procedure.name === 'plan') return;
  const units = procedure.metricsFor?.(parameters, session.definition.map) ?? procedure.metrics;
  for (const [name, { unit }] of Object.entries(metrics)) {
    const declared = unitOfMetric(procedure.title, units, name);
    if (declared !== null) strictEqual(unit, declared, `the unit of ${name}`);
  }
}

export function metricsOf({ run: { metrics } }) {
  return Object.fromEntries(Object.entries(metrics).map(([name, { value }]) => [name, value]));
}
