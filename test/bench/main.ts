// npm run bench -- [NAME…] [--minutes N]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { cleanUp } from '../support/scratch';
import { benchConverter } from './converter';
import { benchDecoders } from './decoders';
import { benchBasisPursuit, benchLongRecording } from './compare';
import { benchDepolarisation } from './depolarisation';
import { benchFastLine, benchLink } from './link';
import { benchLiveView } from './liveView';
import { benchPll } from './pll';
import { benchBitByBit, benchDies, benchStatisticalEye } from './receiver';
import { benchReport, benchRuns } from './runs';
import { benchSeizures } from './seizures';
import { benchLaunch, benchRegisterRead } from './startUp';
import { benchStream } from './stream';
import { benchTouchstone } from './touchstone';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { minutes: { type: 'string', default: '10' } },
});
const BENCHMARKS = {
  read: benchRegisterRead,
  launch: benchLaunch,
  stream: benchStream,
  decoders: benchDecoders,
  pursuit: benchBasisPursuit,
  evaluate: benchLongRecording,
  depolarisation: benchDepolarisation,
  seizures: benchSeizures,
  touchstone: benchTouchstone,
  eye: benchStatisticalEye,
  dies: benchDies,
  bits: benchBitByBit,
  pll: benchPll,
  adc: benchConverter,
  runs: benchRuns,
  report: benchReport,
  link: benchLink,
  fast: () => benchFastLine(Number(values.minutes)),
  live: () => benchLiveView(Number(values.minutes)),
};

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
    if (!BENCHMARKS[name])
      throw new Error(`There is no benchmark ${name}; use one of ${Object.keys(BENCHMARKS)}.`);
    const rows = await BENCHMARKS[name]();
    console.table(rows);
    if (rows.some(({ met }) => met === false)) process.exitCode = 1;
  }
} finally {
  await cleanUp();
}
