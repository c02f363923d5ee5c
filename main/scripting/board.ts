import { basename } from 'node:path';
import { z } from 'zod';
import { cancelledError } from '@shared/errors';
import { BRIDGES, fieldNamed, namesToRead } from '@shared/registers/map';
import { connect as openSession } from '../engine/connection/connect';
import type { Session } from '../engine/connection/session';
import { homeFolder } from '../files/home';
import { readProfile, writeProfile } from '../files/profiles';
import { WriteLog } from '../runs/writeLog';
import { callback, checked, checkedPath, seedSchema } from './arguments';
import type * as Api from './chipbench';
import { codesOf, describeField, readingsOf } from './fields';
import { scriptInstrument } from './instrument';
import { runOnBoard } from './procedures';
import { Turns } from './turns';

const optionsSchema = z.strictObject({
  port: z.string(),
  chip: z.string().optional(),
  baud: z.int().min(50).max(1e9).optional(),
  bridge: z.enum(BRIDGES).optional(),
  dtr: z.boolean().optional(),
  rts: z.boolean().optional(),
  seed: seedSchema.optional(),
  channel: z
    .strictObject({ board: z.string(), fext: z.array(z.string()), path: z.string() })
    .partial()
    .optional(),
  onWarning: callback<(message: string) => void>().optional(),
});

export const connect: typeof Api.connect = async (given) => {
  const { onWarning = emitWarning, ...options } = checked('options', optionsSchema, given);
  const log = new WriteLog(homeFolder());
  return scriptBoard(await openSession(options, (records) => log.append(records)), onWarning);
};

function emitWarning(message: string): void {
  process.emitWarning(message, 'ChipbenchWarning');
}

function scriptBoard(session: Session, warn: (message: string) => void): Api.Board {
  const { map } = session.definition;
  const { port, virtual } = session.board;
  const turns = new Turns(`The board on ${port}`);
  const closing = new AbortController();
  const instruments = session.instruments.map(scriptInstrument);
  return {
    chip: map.chip,
    port,
    virtual,
    fields: map.fields.map(describeField),
    instruments,
    read: (field) =>
      turns.take(async () => {
        const { name } = fieldNamed(map, checked('field', z.string(), field));
        return readingsOf(map, await session.chip.read([name]))[name];
      }),
    readMany: (fields = ['*']) =>
      turns.take(async () => {
        const names = namesToRead(map, checked('fields', z.array(z.string()), fields));
        return readingsOf(map, await session.chip.read(names));
      }),
    async write(settings) {
      // Taken now, since a loop may change the same object before this call's turn.
      const codes = codesOf(map, settings);
      return readingsOf(map, await turns.take(() => session.program(codes, 'script', warn)));
    },
    applyProfile: (path) =>
      turns.take(async () => {
        const profile = readProfile(checkedPath(path), map);
        const origin = `profile ${basename(path)}`;
        return readingsOf(map, await session.applyProfile(profile, origin, warn));
      }),
    saveProfile: (path) =>
      turns.take(async () => {
        const [values, decoder] = [await session.snapshot(), session.learnedDecoder];
        writeProfile(checkedPath(path), { values, decoder, simulated: virtual }, map);
      }),
    run(name, parameters, options) {
      const now = { ...parameters };
      return turns.take(() => runOnBoard(session, closing.signal, name, now, options));
    },
    close() {
      closing.abort(cancelledError());
      return turns.close(async () => {
        await Promise.all(instruments.map((instrument) => instrument.close()));
        await session.bridge.close();
      });
    },
  };
}
