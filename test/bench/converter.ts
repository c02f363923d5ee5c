import { appendFileSync, writeFileSync } from 'node:fs';
import { analyseSpectrum } from '@shared/converter/spectrum/analyse';
import { encodeNpyHeader } from '@shared/formats/recordings/npy';
import { quantisedSine } from '../support/converter';
import { newUser } from '../support/processes';
import { medianOf, rounded, runReference, timeCommand, timed } from './measure';

const MOST_TIMES_SCIPY = 2;
/** The peak varies by about 40 MiB with when spent buffers are collected. The longer file is 172 MiB larger. */
const MOST_GROWTH_MIB = 64;

function spectrumRows(user, length) {
  const codes = quantisedSine({ length, cycles: 123_456.37, level: 0.9 });
  const path = user.path('sine.npy');
  writeFileSync(path, Buffer.concat([encodeNpyHeader(length, 1), Buffer.from(codes.buffer)]));
  const script = medianOf(3, () =>
    timed(() => runReference('converter.py', 'python3-scipy', 'spectrum', path)),
  );
  const command = medianOf(3, () => timeCommand(user, 'adc', 'spectrum', path, '--bits', '12'));
  if (Math.abs(command.run.metrics.sndrDb.value - script.result.sndrDb) > 0.01)
    throw new Error('chipbench and SciPy disagree on SNDR.');
  const alone = medianOf(5, () => timed(() => analyseSpectrum(codes)));
  return [
    ['spectrum alone', alone.seconds, script.result.spectrumSeconds],
    ['whole command, with sine fit', command.seconds, script.seconds],
  ].map(([name, seconds, scipySeconds]) => ({
    case: `s for ${length} points, ${name}`,
    value: rounded(seconds, 3),
    baseline: rounded(scipySeconds, 3),
    target: `≤ ${MOST_TIMES_SCIPY} × SciPy`,
    met: seconds <= MOST_TIMES_SCIPY * scipySeconds,
  }));
}

function histogramOf(user, millions) {
  const path = user.path(`${millions}.bin`);
  const million = Buffer.from(Uint16Array.from(quantisedSine({ length: 1e6, level: 1.05 })).buffer);
  for (let written = 0; written < millions; written++) appendFileSync(path, million);
  return timeCommand(user, 'adc', 'linearity', path, '--bits', '12', '--sample-type', 'uint16');
}

export function benchConverter() {
  console.log('\nThe ADC: a spectrum beside SciPy, and a long histogram');
  const user = newUser();
  const [short, long] = [10, 100].map((millions) => histogramOf(user, millions));
  const [shortMib, longMib] = [short, long].map(({ peakBytes }) => Math.round(peakBytes / 2 ** 20));
  return [
    ...[2 ** 20, 1e6, 1_000_003].flatMap((length) => spectrumRows(user, length)),
    { case: 's for a histogram of 100 million', value: rounded(long.seconds, 1) },
    {
      case: 'MiB for it, beside 10 million',
      value: longMib,
      baseline: shortMib,
      target: `≤ ${MOST_GROWTH_MIB} more`,
      met: longMib <= shortMib + MOST_GROWTH_MIB && long.run.details.samples === 1e8,
    },
  ];
}
