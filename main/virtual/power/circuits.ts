// The operating point of each block, from what the instruments force on it.
import { clamp } from '@shared/math/arrays';
import type { PowerDie } from './die';
import type { Drive, Forced, Terminal } from './ports';

/** Where the regulator gives its nominal output. */
const NOMINAL_INPUT_V = 1.5;
const PASS_OHMS = 20;
/** The rectified voltage, for each volt at the coil driver, and behind what resistance. */
const [LINK_RATIO, LINK_OHMS] = [0.52, 200];
const DRIVER_EFFICIENCY = 0.5;
const OPEN_OHMS = 1e12;

export type Terminals = Record<keyof Drive, Terminal>;

/** An instrument on a voltage behind a resistance. */
export function across(forced: Forced | undefined, openV = 0, ohms = OPEN_OHMS): Terminal {
  if (!forced) return { voltageV: openV, currentA: 0, isLimited: false };
  const { quantity, level, limit } = forced;
  const wanted = quantity === 'voltage' ? (level - openV) / ohms : openV + level * ohms;
  const [got, isLimited] = [clamp(wanted, -limit, limit), Math.abs(wanted) > limit];
  return quantity === 'voltage'
    ? { voltageV: openV + got * ohms, currentA: got, isLimited }
    : { voltageV: got, currentA: (got - openV) / ohms, isLimited };
}

/** A supply that cannot give `currentA` collapses, and what it feeds with it. */
function feeding(drive: Drive, meter: Terminal, currentA: number): Terminals {
  const { supply } = drive;
  if (supply && currentA <= supply.limit) {
    return { meter, supply: { voltageV: supply.level, currentA, isLimited: false } };
  }
  return {
    meter: across(drive.meter),
    supply: { voltageV: 0, currentA: supply?.limit ?? 0, isLimited: supply !== undefined },
  };
}

export function regulator(die: PowerDie, drive: Drive): Terminals {
  const inputV = drive.supply?.level ?? 0;
  const regulatedV = die.regulatedV + die.lineVPerV * (inputV - NOMINAL_INPUT_V);
  const regulating = across(drive.meter, regulatedV, die.loadOhms);
  const inDropout = across(drive.meter, Math.max(0, inputV - die.dropoutV), PASS_OHMS);
  const meter = inDropout.voltageV < regulating.voltageV ? inDropout : regulating;
  return feeding(drive, meter, die.quiescentA - meter.currentA);
}

export function link(
  die: PowerDie,
  drive: Drive,
): Terminals & { coilW: number; rectifierW: number } {
  const driverV = drive.supply?.level ?? 0;
  const meter = across(drive.meter, LINK_RATIO * driverV, LINK_OHMS);
  const loadA = Math.max(0, -meter.currentA);
  const rectifierW = (meter.voltageV + die.rectifierDropV) * loadA + die.rectifierControlW;
  const coilW = rectifierW / die.coupling + die.coilIdleW;
  const driverA = driverV > 0 ? coilW / DRIVER_EFFICIENCY / driverV : 0;
  return { ...feeding(drive, meter, driverA), coilW, rectifierW };
}
