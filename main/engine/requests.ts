// The window is not trusted to send what the types say.
import { z } from 'zod';
import type { EngineApi } from '@shared/contract/api';
import { REPORT_DEPTHS } from '@shared/contract/report';
import { DECODER_KINDS } from '@shared/neural/decoders';
import { CODE_TEXT } from '@shared/registers/code';
import { BRIDGES } from '@shared/registers/map';

const text = z.string().max(65_536);
/** MessagePack turns an argument that was left out into null. */
const optionalText = text.nullish().transform((value) => value ?? undefined);
const values = z.record(text, z.union([z.number(), text.regex(CODE_TEXT)]));
const time = z.number().min(-1e10).max(1e10);
const columns = z.int().min(1).max(16_384);

export const baudSchema = z.int().min(50).max(1e9);
export const seedSchema = z.int().min(0).max(0xffffffff);

const lines = z.object({ dtr: z.boolean().optional(), rts: z.boolean().optional() });
const connectOptions = lines.extend({
  bridge: z.enum(BRIDGES).optional(),
  port: text,
  chip: text.optional(),
  baud: baudSchema.optional(),
  seed: seedSchema.optional(),
  channel: z
    .object({
      board: text.optional(),
      fext: z.array(text).max(64).optional(),
      path: text.optional(),
    })
    .optional(),
});
const labels = z.object({ die: text.optional(), operator: text.optional(), note: text.optional() });
const liveOptions = z.object({
  running: z.boolean().optional(),
  decoder: z.enum(DECODER_KINDS).optional(),
});
const liveRequest = z.object({ spanS: time.positive(), endS: time.optional(), columns });
const lanes = z
  .array(z.array(z.int().min(0)).min(1).max(2))
  .min(1)
  .max(256);
const traceRequest = z
  .object({ path: text, lanes, startS: time, endS: time, columns })
  .refine(({ startS, endS }) => endS > startS);

/** The arguments of each call. */
export const REQUESTS: Record<keyof EngineApi, z.ZodType[]> = {
  state: [],
  listPorts: [],
  listChips: [],
  connect: [connectOptions],
  disconnect: [],
  searchBaud: [connectOptions],
  setLines: [lines],
  traffic: [],
  settleLostSettings: [z.boolean()],
  addInstrument: [text],
  removeInstrument: [text],
  sendScpi: [text, text],
  registerMap: [optionalText],
  refreshRegisters: [],
  readRegister: [z.int().min(0)],
  previewWrite: [values],
  writeFields: [values],
  undo: [],
  redo: [],
  readProfile: [text],
  applyProfile: [text],
  saveProfile: [text],
  exportMap: [text],
  importFile: [text, text.optional()],
  writeLog: [],
  setLive: [liveOptions],
  freezeLive: [z.boolean()],
  liveTraces: [liveRequest],
  openRecording: [text],
  openFacts: [text],
  recordingTraces: [traceRequest],
  openStudy: [z.record(text, z.unknown())],
  saveLabels: [text, z.array(z.object({ file: text, startS: time, endS: time }))],
  listProcedures: [],
  runProcedure: [text, z.record(text, z.unknown()), labels],
  runningFigures: [],
  previewEye: [z.record(text, z.unknown())],
  openPlan: [text],
  examplePlan: [text],
  answer: [z.boolean()],
  mark: [text],
  finish: [],
  cancel: [],
  listRuns: [],
  loadRun: [text],
  compareRuns: [z.array(text).min(1)],
  previewRepeat: [text],
  repeatRun: [text, labels],
  exportReport: [
    z.array(text).min(1),
    text,
    z
      .enum(REPORT_DEPTHS)
      .nullish()
      .transform((depth) => depth ?? undefined),
  ],
  kindOfFile: [text],
  listFolder: [optionalText],
};
