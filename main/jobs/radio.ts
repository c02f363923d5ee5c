import { inputError, withPlace } from '@shared/errors';
import { analyseRadio, type RadioFindings } from '@shared/wireless/radio/analyse';
import type { RadioOptions } from '@shared/wireless/radio/options';
import { looksClipped } from '@shared/wireless/radio/pulses';
import { readWaveform } from '../files/waveforms';
import { channelOf, intervalOf } from './captures';

export function measureRadio(request: RadioOptions & { volts: Float64Array }): RadioFindings {
  return analyseRadio(request.volts, request);
}

export function measureRadioFile(
  request: Omit<RadioOptions, 'intervalS'> & {
    path: string;
    channel?: string;
    sampleRateHz?: number;
  },
): RadioFindings {
  const waveform = readWaveform(request.path);
  const warnings = [...waveform.warnings];
  const intervalS = intervalOf(waveform, request, warnings);
  if (request.channel === undefined && waveform.channels.length > 1) {
    warnings.push('Only the first channel was analysed; choose another with --channel.');
  }
  return withPlace(request.path, () => {
    const { samples } = channelOf(waveform, request.channel);
    if (looksClipped(samples)) {
      throw inputError(
        'clipped',
        'Samples pile up at an extreme, so the capture is clipped; take it again with a larger range.',
      );
    }
    const findings = analyseRadio(samples, { ...request, intervalS });
    return { ...findings, warnings: [...warnings, ...findings.warnings] };
  });
}
