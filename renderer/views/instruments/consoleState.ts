import { create } from 'zustand';
import { MOST_REMEMBERED_INSTRUMENTS } from '@shared/contract/settings';
import type { ScpiExchange } from '@shared/contract/instruments';
import { engine } from '../../host/host';
import { attempt, dismissErrors } from '../../state/notices';
import { changeSettings, useSettings } from '../../state/settings';

const MOST_EXCHANGES = 500;

interface ConsoleState {
  /** Of the instrument that the console talks to. */
  address?: string;
  /** Oldest first. They outlast the tab. */
  exchanges: (ScpiExchange & { id: number; address: string })[];
}

export const useConsole = create<ConsoleState>(() => ({ exchanges: [] }));

let nextId = 1;

/** Resolves with whether the line went out. */
export async function sendLine(address: string, line: string): Promise<boolean> {
  const exchange = await attempt(() => engine.sendScpi(address, line));
  if (!exchange) return false;
  useConsole.setState(({ exchanges }) => ({
    exchanges: [...exchanges, { ...exchange, id: nextId++, address }].slice(-MOST_EXCHANGES),
  }));
  return true;
}

/** Resolves with whether it answered. Only then is its address remembered. */
export async function addInstrument(typed: string): Promise<boolean> {
  dismissErrors();
  const address = await attempt(() => engine.addInstrument(typed));
  if (address === undefined) return false;
  changeSettings({
    instruments: [address, ...rememberedExcept(address)].slice(0, MOST_REMEMBERED_INSTRUMENTS),
  });
  useConsole.setState({ address });
  return true;
}

export function forgetAddress(address: string): void {
  changeSettings({ instruments: rememberedExcept(address) });
}

function rememberedExcept(address: string): string[] {
  return useSettings.getState().instruments.filter((other) => other !== address);
}
