import type { TransferShape } from '@shared/pll/bandwidth';
import type { Loop } from '@shared/pll/loop';
import { PllRegisters } from '@shared/pll/registers';
import { propose, shapeOfLoop, type Goal, type Proposal } from '@shared/pll/search';
import type { FieldValues, RegisterMap } from '@shared/registers/map';

export { designOf as designLoop } from '@shared/pll/design';

export function shapeLoops(loops: Loop[]): (TransferShape | undefined)[] {
  return loops.map(shapeOfLoop);
}

export function proposeLoop(
  { map, present, goal }: { map: RegisterMap; present: FieldValues; goal: Goal },
  onProgress: (fraction: number) => void,
): Proposal | undefined {
  return propose(new PllRegisters(map), present, goal, onProgress);
}
