import { basename } from 'node:path';
import type { EngineApi, Provided } from '@shared/contract/api';
import { asValues } from '@shared/registers/map';
import { fieldsReadWith } from '@shared/registers/wordOrder';
import { count } from '@shared/text/phrases';
import { listChips, loadChip } from '../chips/catalogue';
import { importFile } from '../chips/importFile';
import { copyExamplePlan } from '../files/examplePlans';
import { listFolder } from '../files/folders';
import { fullPath } from '../files/home';
import { kindOfFile } from '../files/kind';
import { exportMap } from '../files/mapExports';
import { readProfile, writeProfile } from '../files/profiles';
import { fullRecordingName } from '../files/recordings';
import { writeLabels } from '../files/seizures/labels';
import type { JobRunner } from '../jobs/runner';
import { linkHints } from '../link/hints';
import { listSerialPorts } from '../link/serial';
import { chooseDecoder } from '../procedures/neural/common';
import { studyRequest } from '../procedures/neural/seizure/train';
import { describeProcedure, PLANS, procedureNamed, PROCEDURES } from '../procedures/registry';
import { previewRequest } from '../procedures/serdes/predict';
import type { Bench } from './bench';
import { searchBaud } from './connection/searchBaud';
import { prepareRun } from './prepareRun';
import { prepareRepeat } from './repeat';
import { settingOf } from './setting';

const WRITES_SHOWN = 2000;

/** The contract on top of a bench. `viewer` keeps the file on view warm, so it has its own thread. */
export function createApi(bench: Bench, jobs: JobRunner, viewer: JobRunner): Provided<EngineApi> {
  // The window shows a connection's warnings for as long as they hold, so these need no repeating.
  const ignoreWarning = (): void => undefined;
  const profileAt = (path: string): ReturnType<typeof readProfile> =>
    readProfile(fullPath(path), bench.board.session.definition.map);

  return {
    state: () => bench.state,
    listPorts: listSerialPorts,
    listChips,
    connect: (options) => bench.connect(options),
    disconnect: () => bench.disconnect(),
    searchBaud: (options) => bench.disconnect().then(() => bench.inTurn(() => searchBaud(options))),
    setLines: (lines) => bench.inTurn(() => bench.board.setLines(lines)),
    traffic() {
      if (!bench.state.connection) return undefined;
      const { traffic, baud, statistics } = bench.board.session.bridge;
      const { entries, roundTrips } = traffic;
      return { entries, roundTrips, statistics, hints: linkHints(baud, statistics, roundTrips) };
    },
    settleLostSettings: (restore) => bench.inTurn(() => bench.board.settleLostSettings(restore)),

    addInstrument: (address) => bench.inTurn(() => bench.instruments.add(address)),
    removeInstrument: (address) => bench.inTurn(() => bench.instruments.remove(address)),
    sendScpi: (address, line) => bench.inTurn(() => bench.instruments.send(address, line)),

    registerMap: (chip) => (chip ? loadChip(chip) : bench.board.session.definition).map,
    refreshRegisters: () =>
      bench.inTurn(async () => {
        bench.board.values = await bench.board.session.snapshot();
      }),
    readRegister: (address) =>
      bench.inTurn(async () => {
        const { chip } = bench.board.session;
        const fields = fieldsReadWith(chip.map, address);
        bench.board.values = {
          ...bench.board.values,
          ...(await chip.read(fields.map(({ name }) => name))),
        };
      }),
    previewWrite(values) {
      const { session, values: present } = bench.board;
      const known = session.warningsFor(present);
      return session
        .warningsFor(asValues({ ...present, ...values }))
        .filter((text) => !known.includes(text));
    },
    writeFields: (values) =>
      bench.inTurn(async () => {
        const names = Object.keys(values);
        const label = names.length === 1 ? names[0] : count(names.length, 'field');
        await bench.board.change(label, () => bench.board.session.chip.write(values, 'edit'));
      }),
    undo: () => bench.inTurn(() => bench.board.step('undo')),
    redo: () => bench.inTurn(() => bench.board.step('redo')),
    readProfile: (path) => profileAt(path).values,
    applyProfile: (path) =>
      bench.inTurn(async () => {
        const [profile, label] = [profileAt(path), `profile ${basename(path)}`];
        await bench.board.change(label, () =>
          bench.board.session.applyProfile(profile, label, ignoreWarning),
        );
      }),
    saveProfile(path) {
      const { session, values } = bench.board;
      writeProfile(
        fullPath(path),
        { values, decoder: session.learnedDecoder, simulated: session.board.virtual },
        session.definition.map,
      );
    },
    exportMap: (path) => exportMap(fullPath(path), bench.board.session.definition.map),
    importFile: (path, out) =>
      importFile(fullPath(path), out && fullPath(out), () =>
        bench.state.connection ? bench.board.session.definition.map : undefined,
      ),
    writeLog: () => bench.writeLog.latest(WRITES_SHOWN),

    setLive: (options) =>
      bench.inTurn(() =>
        bench.board.change(undefined, () => {
          const { running, decoder } = { ...bench.live.state, ...options };
          chooseDecoder(decoder, bench.board.session.learnedDecoder);
          bench.live.state = { running, decoder };
          return Promise.resolve();
        }),
      ),
    freezeLive: (frozen) => bench.live.buffer.freeze(frozen),
    liveTraces: (request) => bench.live.buffer.figure(request),
    openRecording: (path) => viewer.run('describeRecording', fullRecordingName(path)),
    openFacts: (path) => viewer.run('openFactsOf', fullRecordingName(path)),
    recordingTraces: (request) => viewer.run('recordingTraces', request),
    openStudy: (typed) => viewer.run('describeStudy', studyRequest(typed)),
    saveLabels: (path, seizures) => writeLabels(fullPath(path), seizures),

    listProcedures: () => PROCEDURES.map(describeProcedure),
    runProcedure: (name, typed, labels) =>
      bench.run(prepareRun(procedureNamed(name), typed), labels),
    runningFigures: () => bench.runningFigures,
    previewEye: (typed) => viewer.run('previewEye', previewRequest(typed)),
    openPlan: (path) =>
      PLANS.describe(fullPath(path), (chip) =>
        settingOf({
          definition: chip ? loadChip(chip) : bench.board.session.definition,
          store: bench.store,
        }),
      ),
    examplePlan: (chip) => copyExamplePlan(chip, bench.home),
    answer: (isYes) => bench.answer(isYes),
    mark: (text) => bench.mark(text),
    finish: () => bench.finish(),
    cancel: () => bench.cancel(),

    listRuns: () => viewer.run('listRuns', bench.store.home),
    loadRun: (id) => bench.store.load(id),
    compareRuns: (ids) => viewer.run('compareRuns', { home: bench.store.home, ids }),
    async previewRepeat(id) {
      const { warnings, needsBoard, virtualBoard } = await prepareRepeat(bench.store, id);
      return { warnings, needsBoard, virtualBoard };
    },
    repeatRun: async (id, labels) =>
      bench.run((await prepareRepeat(bench.store, id)).prepared, labels),
    exportReport: (ids, path, depth) =>
      jobs.run('writeReport', { home: bench.store.home, ids, path: fullPath(path), depth }),
    kindOfFile: (path) => kindOfFile(fullPath(path)),
    listFolder,
  };
}
