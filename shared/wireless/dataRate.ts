// What a CHT chip gives its transmitter to send.
import { indices } from '../math/arrays';
import { fieldWithRole, type Field, type FieldValues, type RegisterMap } from '../registers/map';
import { enumName } from '../registers/values';

export const WINDOW_SAMPLES = 64;
export const RAW_BITS_PER_SAMPLE = 10;
/** Eight coefficients of 16 bits a window. The two zeros that fill its last word send no pulse. */
export const COMPRESSED_BITS_PER_SAMPLE = (8 * 16) / WINDOW_SAMPLES;

export function modeFields(map: RegisterMap): Field[] {
  return indices(map.constants.channels).map((n) => fieldWithRole(map, `channel${n}.mode`));
}

export function compressedChannels(map: RegisterMap, values: FieldValues): number {
  return modeFields(map).filter((field) => enumName(field, values[field.name]) === 'cht').length;
}

export function bitRateOf({ constants }: RegisterMap, compressed: number): number {
  const rawBits = (constants.channels - compressed) * RAW_BITS_PER_SAMPLE;
  return constants.sampleRateHz * (rawBits + compressed * COMPRESSED_BITS_PER_SAMPLE);
}
