// Limits from title 47 of the US Code of Federal Regulations.
import { dbm } from '../metrics';

/** §15.517(c): mean EIRP in 1 MHz, for indoor systems. Below 960 MHz other rules hold. */
export const UWB_INDOOR = [
  { fromHz: 960e6, toHz: 1610e6, limitDbm: -75.3 },
  { fromHz: 1610e6, toHz: 1990e6, limitDbm: -53.3 },
  { fromHz: 1990e6, toHz: 3100e6, limitDbm: -51.3 },
  { fromHz: 3100e6, toHz: 10_600e6, limitDbm: -41.3 },
  { fromHz: 10_600e6, toHz: Infinity, limitDbm: -51.3 },
];
/** §15.517(b): where the −10 dB band must lie. */
export const UWB_BAND = UWB_INDOOR[3];
/** §15.517(e). */
export const UWB_PEAK = { bandwidthHz: 50e6, limitDbm: 0 };

/** §15.503(d). */
export function isUltraWide(lowHz: number, highHz: number): boolean {
  return highHz - lowHz >= 500e6 || (2 * (highHz - lowHz)) / (highHz + lowHz) >= 0.2;
}

export interface MedRadioBand {
  fromHz: number;
  toHz: number;
  /** §95.2573: the widest emission, 20 dB down. */
  widestHz: number;
}

export const MEDRADIO_BANDS: MedRadioBand[] = [
  [401, 401.85, 0.1],
  [401.85, 402, 0.15],
  [402, 405, 0.3],
  [405, 406, 0.1],
  [413, 419, 6],
  [426, 432, 6],
  [438, 444, 6],
  [451, 457, 6],
].map(([from, to, widest]) => ({ fromHz: 1e6 * from, toHz: 1e6 * to, widestHz: 1e6 * widest }));

/** §95.2567(a), for a transmitter that listens before it talks, and (d)(1). */
export function medRadioLimitDbm({ toHz }: MedRadioBand, bandwidthHz: number): number {
  return toHz <= 406e6 ? dbm(25e-6) : Math.min(0, 10 * Math.log10(bandwidthHz / 1e6) - 7.782);
}
