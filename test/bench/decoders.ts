// Each chip's hardest stream, from the port to EDF+ on disk.
import { join } from 'node:path';
import { loadChip } from '@main/chips/catalogue';
import { Random } from '@shared/math/random';
import { packInjection } from '@shared/neural/injection';
import { smoothSources } from '@shared/neural/mcs/sources';
import { SCHEMES } from '@shared/neural/schemes';
import { scratchFolder } from '../support/scratch';
import { capturedBytes, record, timeOfPlainWrite } from './recording';

const CHIP_SECONDS = 30;
const random = new Random(1, 'decoders');

/** After a quiet start, two spikes in every window, where the decoder looks last. */
function busiestSpikes(counter) {
  const codes = Int16Array.from({ length: 500 }, () => 3 * random.normal());
  if (counter > 2) codes[370] = codes[465] = 400;
  return packInjection(SCHEMES.spike, [codes]);
}

export async function benchDecoders() {
  console.log(
    `\nParse, decode and record ${CHIP_SECONDS} s of each chip, setting up the decoder included`,
  );
  const sources = smoothSources(16, 40);
  const learned = { name: 'learned', learned: sources };
  const cases = [
    [
      'cht16, learned',
      'cht16',
      { name: 'learned', learned: { autocovariance: sources.autocovariance } },
    ],
    ['lbcs8, learned', 'lbcs8', learned],
    ['mcs16, M = 4, learned', 'mcs16', learned],
    ['mcs16, M = 16, learned', 'mcs16', learned, { 'sum.measurements': 16 }],
    ['spike-cs, two spikes a window', 'spike-cs', { name: 'consecutive' }, {}, busiestSpikes],
  ];
  const path = join(scratchFolder(), 'bench.edf');
  const percent = (seconds) => Number(((100 * seconds) / CHIP_SECONDS).toPrecision(2));
  const rows = [];
  for (const [name, chip, decoder, values, inject] of cases) {
    const capture = await capturedBytes(loadChip(chip), CHIP_SECONDS, { values, inject });
    const share = percent(await record(capture, decoder, path));
    const baseline = percent(await timeOfPlainWrite(capture, path));
    rows.push({
      case: name,
      '% of a core': share,
      'baseline: only writing': baseline,
      target: '≤ 50',
      met: share <= 50,
    });
  }
  return rows;
}
