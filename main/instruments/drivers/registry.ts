import type { Driver } from '../driver';
import { keysight33500 } from './keysight33500';
import { keysightN51xx } from './keysightN51xx';
import { keysightXSeries } from './keysightXSeries';
import { rohdeSchwarzFsw } from './rohdeSchwarzFsw';

export const DRIVERS: readonly Driver[] = [
  keysightXSeries,
  rohdeSchwarzFsw,
  keysightN51xx,
  keysight33500,
];
