// The board's pulse generator, whose output is also wired to its trigger input.
import { modulo } from '@shared/math/arrays';
import type { Pulses } from '@shared/neural/generatedSignals';
import { STIMULATOR_ROLES } from '@shared/neural/triggers';
import { findRole, type FieldValues, type RegisterMap } from '@shared/registers/map';
import { physicalValue } from '@shared/registers/values';

/** Uran et al., "A 16-Channel Neural Recording System-on-Chip with CHT…", IV-A. */
const USUAL = { rateHz: 1, widthS: 0.1 };

/** Undefined while the stimulator is off, and for a board without one. */
export function pulsesOf(map: RegisterMap, values: FieldValues): Pulses | undefined {
  const enable = findRole(map, STIMULATOR_ROLES.enable);
  if (!enable || !values[enable.name]) return undefined;
  const setting = (role: string): number | undefined => {
    const field = findRole(map, role);
    return field && physicalValue(field, values[field.name]);
  };
  const rateHz = setting(STIMULATOR_ROLES.rate) ?? USUAL.rateHz;
  if (!(rateHz > 0)) return undefined;
  const periodSamples = Math.ceil(map.constants.sampleRateHz / rateHz);
  const widthS = setting(STIMULATOR_ROLES.width) ?? USUAL.widthS;
  return { firstSample: Math.floor(periodSamples / 2), periodSamples, widthS };
}

/** The place of the first rising edge among `sampleCount` samples from `start`. */
export function edgeWithin(pulses: Pulses, start: number, sampleCount: number): number | undefined {
  const wait = modulo(pulses.firstSample - start, pulses.periodSamples);
  return wait < sampleCount ? wait : undefined;
}
