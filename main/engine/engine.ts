import { createBirpc } from 'birpc';
import { z } from 'zod';
import type { EngineApi, EngineEvents } from '@shared/contract/api';
import { describeError, inputError } from '@shared/errors';
import { WorkerRunner, type JobRunner } from '../jobs/runner';
import { createApi } from './api';
import { Bench } from './bench';
import { REQUESTS } from './requests';

/** Messages to and from one window. */
export interface MessageChannel {
  post(message: unknown): void;
  onMessage(listener: (message: unknown) => void): void;
}

type Handler = (...parameters: never[]) => unknown;

const requestSchema = z.object({
  t: z.literal('q'),
  i: z.string().optional(),
  m: z.string(),
  a: z.array(z.unknown()),
});

/** A bench that outlives the windows that look at it. */
export class Engine {
  private readonly bench: Bench;
  private readonly handlers: Record<string, Handler> = {};

  constructor(home: string, createRunner: () => JobRunner = () => new WorkerRunner()) {
    const jobs = createRunner();
    this.bench = new Bench(home, jobs);
    const api = createApi(this.bench, jobs, createRunner());
    for (const name of Object.keys(REQUESTS) as (keyof EngineApi)[]) {
      this.handlers[name] = checked(name, REQUESTS[name], api[name]);
    }
  }

  /** Serves a window until the returned function is called. `extras` are calls of the host's own. */
  attach(channel: MessageChannel, extras: Record<string, Handler> = {}): () => void {
    const handlers = new Map(Object.entries({ ...this.handlers, ...extras }));
    const window = createBirpc<EngineEvents, object>(
      {},
      {
        post: (message) => channel.post(message),
        on: (listener) =>
          channel.onMessage((message) => {
            const request = requestSchema.safeParse(message);
            if (request.success) void listener(request.data);
          }),
        resolver: (name) => withPlainErrors(handlers.get(name) ?? refuseUnknown),
        eventNames: ['stateChanged', 'healthChanged'],
      },
    );
    const listener: EngineEvents = {
      stateChanged: (state) => void window.stateChanged(state),
      healthChanged: (health) => void window.healthChanged(health),
    };
    this.bench.listeners.add(listener);
    return () => this.bench.listeners.delete(listener);
  }

  shutDown(): Promise<void> {
    return this.bench.shutDown();
  }
}

function checked(name: string, schemas: z.ZodType[], handler: Handler): Handler {
  return (...parameters: unknown[]) => {
    const valid = schemas.map((schema, index) => {
      const result = schema.safeParse(parameters[index]);
      if (result.success) return result.data;
      const [{ path, message }] = result.error.issues;
      throw inputError(
        'bad-request',
        `${[name, ...path].join(' ')} is not valid (${message}); correct it.`,
      );
    });
    return handler(...(valid as never[]));
  };
}

function refuseUnknown(): never {
  throw inputError('bad-request', 'The engine has no such call; reload the window.');
}

/** An Error loses its code between processes, and its description does not. */
function withPlainErrors(handler: Handler): (...parameters: unknown[]) => Promise<unknown> {
  return async (...parameters) => {
    try {
      return await handler(...(parameters as never[]));
    } catch (error) {
      // eslint-disable-next-line @typescript-eslint/only-throw-error
      throw describeError(error);
    }
  };
}
