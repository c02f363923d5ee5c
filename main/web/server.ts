import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import Conf from 'conf';
import { WebSocketServer, type WebSocket } from 'ws';
import { decodeMessage, encodeMessage } from '@shared/contract/socketCodec';
import { Engine } from '../engine/engine';
import { SETTINGS_FILE_NAME, settingsIn } from '../files/settings';
import { listenOnLoopback } from '../link/tcp';
import { receiveUpload, sendAsset } from './files';

const LARGEST_MESSAGE_BYTES = 4 * 2 ** 20;

export interface WebHost {
  /** Holds this launch's token. */
  url: string;
  close(): Promise<void>;
}

/** Serves the same interface as the Electron window, to a browser on this machine. */
export async function startWebHost(home: string, port: number): Promise<WebHost> {
  const token = randomBytes(24).toString('base64url');
  const engine = new Engine(home);
  const store = new Conf({ cwd: home, configName: SETTINGS_FILE_NAME, clearInvalidConfig: true });
  const settings = settingsIn(store);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE_BYTES });

  const server = createServer((request, response) => {
    const route = authorisedRoute(request, token);
    if (route === undefined) {
      response.writeHead(403, { 'Content-Type': 'text/plain' });
      response.end('Open the whole address that chipbench printed when it started.\n');
    } else if (request.method === 'POST' && route.pathname === '/upload') {
      void receiveUpload(request, response, join(home, 'uploads'), route.searchParams.get('name'));
    } else {
      void sendAsset(response, route.pathname);
    }
  });
  // An upload of a long recording may take longer than Node's five minutes.
  server.requestTimeout = 0;
  server.on('upgrade', (request, socket, head) => {
    if (authorisedRoute(request, token)?.pathname !== '/socket') {
      socket.on('error', () => undefined).end('HTTP/1.1 403 Forbidden\r\n\r\n');
      return;
    }
    sockets.handleUpgrade(request, socket, head, (client) => {
      const detach = engine.attach(channelOf(client), { ...settings });
      client.on('close', detach).on('error', () => client.terminate());
    });
  });
  await listenOnLoopback(server, port);

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      await engine.shutDown();
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
    },
  };
}

/**
 * The path after the token, for a request that has it and comes from our own page. The checks of
 * Host and Origin keep out other sites, also one whose name is made to point at this machine.
 */
function authorisedRoute(
  { url = '', headers, socket }: IncomingMessage,
  token: string,
): URL | undefined {
  const hosts = ['127.0.0.1', 'localhost'].map((name) => `${name}:${socket.localPort}`);
  const isOurs =
    hosts.includes(headers.host ?? '') &&
    (headers.origin === undefined || headers.origin === `http://${headers.host}`);
  const expected = Buffer.from(`/${token}/`);
  const given = Buffer.from(url).subarray(0, expected.length);
  if (!isOurs || given.length !== expected.length || !timingSafeEqual(given, expected))
    return undefined;
  return new URL(`http://127.0.0.1/${url.slice(expected.length)}`);
}

function channelOf(client: WebSocket): Parameters<Engine['attach']>[0] {
  return {
    post: (message) => client.send(encodeMessage(message)),
    onMessage: (listener) =>
      client.on('message', (bytes: Buffer) => {
        try {
          listener(decodeMessage(bytes));
        } catch {
          client.close(1007, 'Not a chipbench message.');
        }
      }),
  };
}
