// Recordings that exist only in memory.
import { indices } from '@shared/math/arrays';

/** `read(channel, firstSample, sampleCount)` gives the samples. `reads` keeps each length asked for. */
export function recordingOf({ channelCount = 1, rateHz, durationS, read, ...info }) {
  const reads = [];
  const channels = indices(channelCount).map((channel) => ({
    name: `E${channel + 1}`,
    rateHz,
    samples: rateHz * durationS,
    unit: 'uV',
    isSignal: true,
    isReconstruction: false,
  }));
  return {
    reads,
    info: { channels, durationS, annotations: [], gaps: [], warnings: [], ...info },
    read(wanted, firstSample, sampleCount) {
      reads.push(sampleCount);
      return wanted.map((channel) => read(channel, firstSample, sampleCount));
    },
  };
}

export function recordingOfArrays(arrays, rateHz, info = {}) {
  return recordingOf({
    channelCount: arrays.length,
    rateHz,
    durationS: arrays[0].length / rateHz,
    read: (channel, first, count) => Float64Array.from(arrays[channel].slice(first, first + count)),
    ...info,
  });
}
