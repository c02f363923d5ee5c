import { ChipbenchError } from '../../../errors';
import type { ByteSource } from '../../recording';
import { channelOf, surveyOf } from './csv';
import type { Survey } from './survey';

/** From slow EEG to the fastest extracellular systems. */
const NEURAL_RATES_HZ = [50, 100e3];
const MOST_SCOPE_CHANNELS = 4;
const SCOPE_NOTE =
  /^\W*(?:model|x-axis|record length|source|horizontal|second\b.*volt)|\bincrement\b/i;
const ELECTRODE = /^(?:EEG|ECoG|LFP)|^(?:Fp|AF|F[CT]?|CP?|TP?|PO?|O)(?:z|\d\d?)\b/i;

/**
 * Tells a neural table from an oscilloscope's: by microvolts, by electrodes' names, or by a neural
 * rate where nothing marks it as a scope's.
 */
export function looksLikeNeuralTable(source: ByteSource): boolean {
  let survey: Survey;
  try {
    survey = surveyOf(source);
  } catch (error) {
    if (error instanceof ChipbenchError) return false;
    throw error;
  }
  const { time, notedRateHz, above } = survey;
  const channels = survey.signals.map(channelOf);
  const rateHz = time?.step && time.unitsPerSecond ? time.unitsPerSecond / time.step : notedRateHz;
  if (rateHz && rateHz > 1.01 * NEURAL_RATES_HZ[1]) return false;
  // Tektronix puts its settings to the left of the times.
  if ((time?.position ?? 0) > 1 && !survey.index) return false;
  if (above.some(({ text }) => SCOPE_NOTE.test(text))) return false;
  // LeCroy's channels are C1 to C4, and its functions F1 and so on.
  const isElectrode = (name: string): boolean => ELECTRODE.test(name) && !/^[CFP]\d$/i.test(name);
  if (channels.some(({ name, unit }) => unit === 'µV' || isElectrode(name))) return true;
  const isScopeLike =
    channels.length <= MOST_SCOPE_CHANNELS &&
    channels.every(({ name, unit }) => unit === 'V' || /^(?:v|volt|ampl)/i.test(name));
  return rateHz !== undefined && rateHz >= 0.99 * NEURAL_RATES_HZ[0] && !isScopeLike;
}
