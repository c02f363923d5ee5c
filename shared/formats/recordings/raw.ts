// Binary samples with no header, of which everything has to be stated.
import { inputError } from '../../errors';
import { count } from '../../text/phrases';
import { CHANNEL_PLACES, flagOf, SAMPLE_TYPE_NAMES } from './facts';
import { gridSamples } from './grid';
import { ASKS_UNIT, type RecordingFormat } from './reader';
import { SAMPLE_BYTES } from './sampleTypes';
import { COUNTS, numberedChannels } from './stored';

const NEEDED = ['sampleRate', 'sampleType', 'channelCount'] as const;

export const raw: RecordingFormat = {
  facts: ['sampleType', 'channelCount', 'headerBytes', 'channelsIn'],
  asks: () => ({
    sampleRate: [],
    sampleType: SAMPLE_TYPE_NAMES,
    channelCount: [],
    headerBytes: [],
    channelsIn: CHANNEL_PLACES,
    ...ASKS_UNIT,
  }),
  read({ source, facts }) {
    const { sampleType, channelCount, headerBytes: offsetBytes = 0 } = facts;
    if (!sampleType || !channelCount) {
      const flags = NEEDED.filter((name) => !facts[name]).map(flagOf);
      throw inputError(
        'foreign-file',
        `this is no recording with a header that chipbench reads; if it is raw binary, state ${new Intl.ListFormat('en-GB').format(flags)}.`,
      );
    }
    const bytes = Math.max(0, source.size - offsetBytes);
    const length = bytes / (SAMPLE_BYTES[sampleType.type] * channelCount);
    // The only sign of a wrong type or count that such a file can give.
    if (!Number.isInteger(length)) {
      throw inputError(
        'bad-shape',
        `its ${count(bytes, 'byte')} are no whole number of samples for ${count(channelCount, 'channel')} of ${sampleType.type}; check --channel-count, --sample-type and --header-bytes.`,
      );
    }
    const interleaved = facts.channelsIn !== 'rows';
    return {
      format: 'Raw binary',
      channels: numberedChannels(channelCount, sampleType.type.startsWith('float') ? '' : COUNTS),
      samples: gridSamples(source, {
        ...sampleType,
        offsetBytes,
        channelCount,
        length,
        interleaved,
      }),
    };
  },
};
