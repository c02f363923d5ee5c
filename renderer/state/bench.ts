import { create } from 'zustand';
import type { BenchState, LinkHealth } from '@shared/contract/api';

/** A copy of the engine's state, replaced whenever the engine says so. */
export const useBench = create<BenchState>(() => ({
  live: { running: false, decoder: 'linear' },
  latestRuns: {},
}));

export const useEngineLink = create<{ health?: LinkHealth; problem?: string }>(() => ({}));

export function useIsBusy(): boolean {
  return useBench((bench) => bench.activity !== undefined);
}
