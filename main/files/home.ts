import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where settings, runs and logs live: `CHIPBENCH_HOME`, or the user's application data. */
export function homeFolder(): string {
  const { CHIPBENCH_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (CHIPBENCH_HOME) return resolve(CHIPBENCH_HOME);
  if (process.platform === 'win32') return join(APPDATA || homedir(), 'chipbench');
  if (process.platform === 'darwin') {
    return join(homedir(), 'Library', 'Application Support', 'chipbench');
  }
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'chipbench');
}

/** A path as typed, which in the window no shell has unquoted or expanded. */
export function fullPath(typed: string): string {
  return resolve(typed.replace(/^"(.*)"$/, '$1').replace(/^~(?=$|[\\/])/, homedir));
}
