import type { Findings } from '@shared/contract/findings';
import { crosstalkFindings, crosstalkRow } from '@shared/converter/amplifier/crosstalk';
import type { Curve } from '@shared/converter/amplifier/curves';
import {
  spectrumOfDensity,
  spectrumOfPoints,
  noiseFindings,
  type NoisePlan,
  type NoiseSpectrum,
} from '@shared/converter/amplifier/noise';
import { fitSine } from '@shared/converter/sineFit';
import { inputError, withPlace } from '@shared/errors';
import {
  densityCurves,
  frequencyColumn,
  gainCurves,
  type GainUnit,
} from '@shared/formats/frequencyTable';
import { unbrokenRuns } from '@shared/formats/recording';
import { pathOfRecording } from '@shared/formats/recordings/facts';
import { parseTable, type Table } from '@shared/formats/table/table';
import { FIRST_SOUND_BIN, welchDensity } from '@shared/math/welch';
import { unitFactor } from '@shared/neural/seizure/electrodes';
import { selectChannels } from '@shared/neural/selectChannels';
import { count, quote } from '@shared/text/phrases';
import { decodeText } from '@shared/text/decode';
import { FileSource, readTextFile } from '../files/read';
import { withRecording } from '../files/recordings';

const LARGEST_TABLE_BYTES = 2 ** 24;
const MOST_CHANNELS = 64;
/** Of all channels together. */
const MOST_SAMPLES = 2 ** 25;
const FEWEST_SAMPLES = 256;
const SNIFFED_BYTES = 2 ** 14;
/** A tone is looked for in this many. */
const SEARCHED_SAMPLES = 2 ** 20;

export interface Analysed {
  findings: Findings;
  warnings: string[];
  simulated: boolean;
}

function withTable<Result>(path: string, use: (table: Table) => Result): Result {
  const text = readTextFile(path, 'table', LARGEST_TABLE_BYTES);
  return withPlace(path, () => use(parseTable(text)));
}

export function readGains({ path, unit }: { path: string; unit: GainUnit | undefined }): {
  curves: Curve[];
  warnings: string[];
} {
  return withTable(path, (table) => ({
    curves: gainCurves(table, unit),
    warnings: table.warnings,
  }));
}

function isFrequencyTable(path: string): boolean {
  const source = new FileSource(path);
  try {
    const start = decodeText(source.read(0, SNIFFED_BYTES));
    return frequencyColumn(parseTable(start.slice(0, start.lastIndexOf('\n')))) !== undefined;
  } catch {
    return false;
  } finally {
    source.close();
  }
}

interface Records {
  names: string[];
  units: string[];
  records: Float64Array[];
  rateHz: number;
  warnings: string[];
  simulated: boolean;
}

/** The longest stretch without a gap, up to the limit. */
function readRecords(name: string, typed: string | undefined): Records {
  return withRecording(name, (recording) =>
    withPlace(pathOfRecording(name), () => {
      const { info } = recording;
      const { channels, warnings } = selectChannels(info.channels, typed, MOST_CHANNELS);
      const chosen = channels.map((channel) => info.channels[channel]);
      const { rateHz } = chosen[0];
      const run = unbrokenRuns(info, rateHz)
        .sort((a, b) => b.sampleCount - a.sampleCount)
        .at(0);
      if (!run || run.sampleCount < FEWEST_SAMPLES)
        throw inputError(
          'too-short',
          `it has under ${FEWEST_SAMPLES} samples in a row; take a longer record.`,
        );
      if (chosen.some(({ isReconstruction }) => isReconstruction)) {
        throw inputError(
          'not-raw',
          'it went through compression, which drops most of the band; record the channels raw.',
        );
      }
      const length = Math.min(run.sampleCount, Math.floor(MOST_SAMPLES / channels.length));
      if (length < chosen[0].samples)
        warnings.push(
          `Only ${count(length, 'sample')} of each channel were used, from ${run.firstSample / rateHz} s.`,
        );
      return {
        names: chosen.map((channel) => channel.name),
        units: chosen.map((channel) => channel.unit),
        records: recording.read(channels, run.firstSample, length),
        rateHz,
        warnings: [...info.warnings, ...warnings],
        simulated: info.simulated,
      };
    }),
  );
}

export interface NoiseRequest extends Omit<NoisePlan, 'currentsA' | 'bandwidthsHz'> {
  file: string;
  channels: string | undefined;
  gainDb: number;
  currentA: number | undefined;
  bandwidthHz: number | undefined;
}

/** A table of densities, or a recording with the inputs shorted. */
export function noiseInFile({
  file,
  channels,
  gainDb,
  currentA,
  bandwidthHz,
  ...plan
}: NoiseRequest): Analysed {
  const [path, gain] = [pathOfRecording(file), 10 ** (gainDb / 20)];
  const findingsOf = (spectra: NoiseSpectrum[]): Findings =>
    noiseFindings(spectra, {
      ...plan,
      currentsA: spectra.map(() => currentA),
      bandwidthsHz: spectra.map(() => bandwidthHz),
    });
  if (isFrequencyTable(path)) {
    return withTable(path, (table) => {
      const spectra = densityCurves(table).map(({ name, points }) =>
        spectrumOfPoints(
          name,
          points.map(({ frequencyHz }) => frequencyHz),
          points.map(({ value }) => value / gain ** 2),
        ),
      );
      return { findings: findingsOf(spectra), warnings: table.warnings, simulated: false };
    });
  }
  const { names, units, records, rateHz, warnings, simulated } = readRecords(file, channels);
  const spectra = records.map((samples, channel) => {
    const voltsPerUnit = unitFactor(units[channel], 'V');
    if (voltsPerUnit)
      return spectrumOfDensity(names[channel], welchDensity(samples, rateHz), voltsPerUnit / gain);
    throw inputError(
      'no-unit',
      `${path} does not give ${quote(names[channel])} in volts; state --unit and --scale.`,
    );
  });
  return { findings: findingsOf(spectra), warnings, simulated };
}

/** The driven channel is the one with the strongest line. */
export function crosstalkInFile({
  file,
  channels,
}: {
  file: string;
  channels: string | undefined;
}): Analysed {
  const { names, units, records, rateHz, warnings, simulated } = readRecords(file, channels);
  const scales = units.map((unit) => unitFactor(unit, units[0]) ?? NaN);
  if (scales.some(Number.isNaN))
    throw inputError(
      'mixed-units',
      `The channels of ${pathOfRecording(file)} differ in unit; choose some that agree.`,
    );
  const heads = records.map((samples) => samples.subarray(0, SEARCHED_SAMPLES));
  const lines = heads.map((samples, channel) => {
    const { powers } = welchDensity(samples, 1);
    const bin = powers.reduce(
      (best, power, at) => (at > FIRST_SOUND_BIN && power > powers[best] ? at : best),
      FIRST_SOUND_BIN,
    );
    return {
      channel,
      power: powers[bin] * scales[channel] ** 2,
      bin,
      size: 2 * (powers.length - 1),
    };
  });
  const {
    channel: driven,
    bin,
    size,
  } = lines.reduce((best, line) => (line.power > best.power ? line : best));
  // Each fit is close enough to start one on four times as many samples.
  let fit = fitSine(heads[driven].subarray(0, size / 2), bin / size);
  for (let length = size; fit && length < 4 * records[driven].length; length *= 4)
    fit = fitSine(records[driven].subarray(0, length), fit.cyclesPerSample);
  const row =
    fit &&
    fit.amplitude > fit.residualRms &&
    crosstalkRow(records, scales, driven, fit.cyclesPerSample);
  if (!fit || !row)
    throw inputError(
      'no-tone',
      `No channel of ${pathOfRecording(file)} holds a steady tone; record with a sine on one, and the others shorted.`,
    );
  return {
    findings: crosstalkFindings([row], names, fit.cyclesPerSample * rateHz),
    warnings,
    simulated,
  };
}
