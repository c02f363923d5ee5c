import type { BridgeName } from '@shared/registers/map';
import type { Transport } from '../link/transport';
import { VirtualBoard } from './board';
import type { VirtualDevice } from './device';
import { UartboneBoard } from './uartboneBoard';

export interface BoardModel {
  attach(transport: Transport, onDetached?: () => void): void;
  detach(): void;
  /** As at power-on. */
  reset(): void;
}

export function createBoard(
  device: VirtualDevice,
  bridge: BridgeName,
  lineBaud: number | undefined,
): BoardModel {
  return bridge === 'uartbone' ? new UartboneBoard(device) : new VirtualBoard(device, { lineBaud });
}
