import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const DATA = resolve(process.env.CHIPBENCH_TEST_DATA ?? '../shared/data');

/** The path of a public recording. Calls `skip` with the reason where the data is absent. */
export function dataFile(name, skip) {
  const path = resolve(DATA, name);
  if (existsSync(path)) return path;
  const reason = `${name} is absent; set CHIPBENCH_TEST_DATA to the folder of real recordings.`;
  if (process.env.CHIPBENCH_REQUIRE_TEST_DATA) throw new Error(reason);
  console.warn(`Skipped: ${reason}`);
  return skip(true, reason);
}

export const SEEG = 'neural/ieeg/seeg_98ch_1khz.edf';

/** A measured thru, and its two files of far-end crosstalk. */
export const BACKPLANE = [
  'THRU_G14G15_07202016',
  'FEXT_F14F15_to_G14G15_07212016',
  'FEXT_H14H15_to_G14G15_07212016',
].map((name) => `bench/touchstone/TEC_Whisper27in_${name}.s4p`);
