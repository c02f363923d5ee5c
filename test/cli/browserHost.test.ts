import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { newUser } from '../support/processes';

const user = newUser();
let url;
beforeAll(async () => {
  url = new URL((await user.serve('serve')).url);
});

async function statusOf(path, headers = {}) {
  const [response] = await once(
    request({ host: url.hostname, port: url.port, path, headers }).end(),
    'response',
  );
  return response.resume().statusCode;
}

function opens(path, origin) {
  const socket = new WebSocket(`ws://${url.host}${path}`, { origin });
  return once(socket, 'open').then(
    () => (socket.close(), true),
    () => false,
  );
}

test('the page needs the token, our host name and our origin', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  expect(await statusOf(url.pathname)).toBe(200);
  expect(await statusOf('/')).toBe(403);
  expect(await statusOf(url.pathname, { host: `other.example:${url.port}` })).toBe(403);
  expect(await statusOf(url.pathname, { origin: 'http://other.example' })).toBe(403);
  expect(await statusOf(`${url.pathname}assets/../../main/cli.js`)).toBe(404);
});

test('so does the socket', async () => {
  expect(await opens(`${url.pathname}socket`, url.origin)).toBe(true);
  expect(await opens('/socket', url.origin)).toBe(false);
  expect(await opens(`${url.pathname}socket`, 'http://other.example')).toBe(false);
});

test("a dropped file's name cannot leave the uploads folder", async () => {
  const response = await fetch(new URL('upload?name=../../x.edf', url), {
    method: 'POST',
    body: 'bytes',
  });
  const path = await response.text();
  expect(dirname(dirname(path))).toBe(join(user.home, 'uploads'));
  expect(readFileSync(path, 'utf8')).toBe('bytes');
});
