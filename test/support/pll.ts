import { PllRegisters } from '@shared/pll/registers';
import { loadChip } from '@main/chips/catalogue';
import { openBoard } from './bench';

export const PLL = loadChip('mpf-pll');
export const REGISTERS = new PllRegisters(PLL.map);

export function openPll(options = {}) {
  return openBoard({ definition: PLL, ...options });
}
