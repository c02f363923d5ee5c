import type { Driver } from '../driver';
import { keysight33500 } from './keysight33500';
import { keithley2400, keithley2450 } from './keithley24xx';
import { keysightE36312A, keysightE3631A } from './keysightE36xx';
import { keysightInfiniiVision } from './keysightInfiniiVision';
import { keysightN51xx } from './keysightN51xx';
import { keysightXSeries } from './keysightXSeries';
import { rohdeSchwarzFsw } from './rohdeSchwarzFsw';

export const DRIVERS: readonly Driver[] = [
  keysightXSeries,
  rohdeSchwarzFsw,
  keysightN51xx,
  keysight33500,
  keysightE36312A,
  keysightE3631A,
  keithley2400,
  keithley2450,
  keysightInfiniiVision,
];
