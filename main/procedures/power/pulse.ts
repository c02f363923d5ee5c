import { z } from 'zod';
import { benchError, ChipbenchError, inputError } from '@shared/errors';
import { WAVEFORM_EXTENSIONS } from '@shared/formats/extensions';
import { bitRateOf, compressedChannels } from '@shared/wireless/dataRate';
import type { RadioFindings } from '@shared/wireless/radio/analyse';
import type { RadioOptions } from '@shared/wireless/radio/options';
import { writeFileAtomically } from '../../files/write';
import { choice, file, quantity, text } from '../parameters';
import { defineProcedure, type ProcedureContext } from '../procedure';
import { restoreAfter } from '../restore';
import { setting } from './common';
import { captureInRange } from './ranging';

/** Pulses are averaged; an emission's bandwidth needs many bits to resolve. */
const CAPTURED_BITS = { uwb: 12, medradio: 64 };
const FIRST_RANGE_V = 0.8;

const parameters = z.object({
  file: file('inputFile', WAVEFORM_EXTENSIONS, {
    label: 'File',
    help: 'Analyse this capture into 50 Ω, with no board: CSV, a LeCroy .trc or float32.',
    positional: true,
  }).optional(),
  mask: choice(['uwb', 'medradio'], {
    label: 'Mask',
    help: "The FCC's indoor UWB mask, or the MedRadio bands.",
  }).default('uwb'),
  rate: quantity('b/s', [1, 1e10], {
    label: 'Bit rate',
    help: "On a board, by default what its channels' modes give.",
    placeholder: 'rate',
  }).optional(),
  carrier: quantity('Hz', [1e6, 1e11], {
    label: 'Carrier',
    help: "Roughly, to rule out an alias. By default the map's, or for a file the top of the band.",
    placeholder: 'frequency',
  }).optional(),
  gain: quantity('dB', [-100, 100], {
    label: 'Gain to EIRP',
    help: "The antenna's gain, plus the loss on the way to the oscilloscope.",
  }).default(0),
  ones: quantity('%', [1, 100], {
    label: 'Ones',
    help: 'The share of bits that send a UWB pulse.',
  }).default(50),
  trigger: quantity('V', [1e-3, 4], {
    label: 'Trigger level',
    help: 'Above the noise, and below the pulse.',
  }).default(0.03),
  sampleRate: quantity('S/s', [1, 1e16], {
    label: 'Sample rate',
    help: 'Needed where the file has no time base.',
    placeholder: 'rate',
  }).optional(),
  channel: text({
    label: 'Channel',
    help: "The file's, by name or by position from 1.",
    placeholder: 'channel',
  }).optional(),
});

function optionsOf(given: z.output<typeof parameters>): Omit<RadioOptions, 'intervalS'> {
  const { mask, rate, carrier, gain, ones } = given;
  return { mask, bitRateHz: rate, carrierHz: carrier, gainDb: gain, onesShare: ones / 100 };
}

function report(context: ProcedureContext, { warnings, ...findings }: RadioFindings): void {
  warnings.forEach(context.warn);
  context.report(findings);
}

export const pulse = defineProcedure({
  name: 'radio.pulse',
  title: 'Radio pulse and spectrum',
  summary:
    "Measure a pulse's width, energy and spectrum, as a pre-check against the UWB mask or the MedRadio bands.",
  defaultChip: 'cht16',
  needsBoard: true,
  metrics: {
    pulseWidthS: 's',
    carrierHz: 'Hz',
    outputPerBitJ: 'J',
    bandwidthHz: 'Hz',
    meanEirpDbm: 'dBm',
    peakEirpDbm: 'dBm',
    maskMarginDb: 'dB',
  },
  instruments: ['oscilloscope'],
  parameters,

  check({ file, sampleRate, channel }) {
    if (file !== undefined || (sampleRate ?? channel) === undefined) return;
    throw inputError(
      'bad-parameter',
      'A sample rate and a channel describe a file; name one, or leave them out.',
    );
  },

  async run(context, given) {
    const { map, board, signal } = context;
    const enabled = setting(map, 'radio.enable', 'on');
    const bitRateHz = given.rate ?? bitRateOf(map, compressedChannels(map, await board.snapshot()));
    const before = await board.chip.read(Object.keys(enabled));
    context.progress('Capturing');
    const { intervalS, channels } = await restoreAfter(board.chip, before, async () => {
      await board.chip.write(enabled, 'radio');
      return captureInRange(context, {
        channels: [{ rangeV: FIRST_RANGE_V, isFiftyOhms: true }],
        spanS: CAPTURED_BITS[given.mask] / bitRateHz,
        triggerV: given.trigger,
      });
    });
    const [{ volts }] = channels;
    const samples = new Uint8Array(Float32Array.from(volts).buffer);
    writeFileAtomically(context.output('capture', 'capture.f32'), samples);
    context.report({ details: { bitRateHz, sampleRateHz: 1 / intervalS } });
    const carrierHz = given.carrier ?? map.constants.radioCarrierHz;
    const request = { ...optionsOf(given), bitRateHz, carrierHz, intervalS, volts };
    const findings = await context.jobs.run('measureRadio', request, { signal }).catch((error) => {
      // What is wrong with a capture is here the bench's doing.
      const isCapture = error instanceof ChipbenchError && error.kind === 'input';
      throw isCapture ? benchError(error.code, error.message) : error;
    });
    report(context, findings);
  },

  async runOnFile(context, given) {
    const { file: path, channel, sampleRate: sampleRateHz } = given;
    const request = { ...optionsOf(given), path: path!, channel, sampleRateHz };
    report(
      context,
      await context.jobs.run('measureRadioFile', request, { signal: context.signal }),
    );
  },
});
