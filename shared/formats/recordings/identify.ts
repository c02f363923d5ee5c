// Picks the reader for a recording by its contents.
import { inputError } from '../../errors';
import { decodeText } from '../../text/decode';
import { brainVision } from './brainVision/brainVision';
import { brainVisionPart } from './brainVision/sections';
import type { Facts } from './facts';
import { intan } from './intan';
import { looksLikeRhd } from './intanHeader';
import { looksLikeMatlab, matlab } from './matlab/matlab';
import { looksLikeNpy, npy } from './npy';
import { raw } from './raw';
import type { RecordingFormat } from './reader';
import { latinText } from './sampleTypes';
import { csv } from './text/csv';
import { looksLikeWav, wav } from './wav';

export const IDENTIFYING_BYTES = 2 ** 12;

const MATLAB_HDF = 'MATLAB 7.3 MAT-file';

/** Relatives of the formats that are read, with the way out of each. */
const REFUSED: [magic: string, advice: string][] = [
  [
    MATLAB_HDF,
    "it is a MAT-file of version 7.3, which is HDF5; save it again in MATLAB with save(name, '-v7').",
  ],
  [
    '\x89HDF\r\n',
    'it is an HDF5 or NWB file; save the samples with numpy.save, or as a MAT-file of version 7.',
  ],
  [
    'PK\x03\x04',
    'it is a ZIP archive, such as .npz or .xlsx; unpack the .npy file in it, or save it as CSV.',
  ],
  ["\xac'\x91\xd6", 'it is an Intan RHS file; convert it to EDF, NumPy or a MAT-file.'],
];

function refusalOf(start: Uint8Array): RecordingFormat | undefined {
  const text = latinText(start.subarray(0, 32));
  // Early files of version 7.3 say 7.0 in words, and tell the truth only in their version field.
  const isHdfMatlab =
    text.startsWith('MATLAB') &&
    ['\0\x02IM', '\x02\0MI'].includes(latinText(start.subarray(124, 128)));
  const advice = REFUSED.find(([magic]) =>
    (isHdfMatlab ? MATLAB_HDF : text).startsWith(magic),
  )?.[1];
  if (!advice) return undefined;
  return {
    read() {
      throw inputError('unsupported-format', advice);
    },
  };
}

/** For the formats, other than EDF, that announce themselves. */
export function markedFormatOf(start: Uint8Array): RecordingFormat | undefined {
  if (looksLikeWav(start)) return wav;
  if (looksLikeNpy(start)) return npy;
  if (looksLikeRhd(start)) return intan;
  if (looksLikeMatlab(start)) return matlab;
  return brainVisionPart(start) ? brainVision : refusalOf(start);
}

export function unmarkedFormatOf(start: Uint8Array, { sampleType }: Facts): RecordingFormat {
  if (sampleType) return raw;
  const text = decodeText(start);
  // Binary that happens to decode as UTF-16 has few characters of ASCII.
  const plain = text.match(/[\t\n\r -~]/g)?.length ?? 0;
  return !text.includes('\0') && plain >= 0.8 * text.length ? csv : raw;
}
