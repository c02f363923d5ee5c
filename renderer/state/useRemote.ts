import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { StoredRun } from '@shared/contract/run';
import { engine } from '../host/host';
import { useBench } from './bench';
import { messageOf } from './notices';

export interface Fetched<Value> {
  value?: Value;
  error?: string;
}

/**
 * Asks the engine whenever `key` changes; with no key, for nothing. A change of `version` asks
 * again too, but keeps showing the old answer meanwhile.
 */
export function useRemote<Value>(
  key: string | number | undefined,
  fetch: () => Promise<Value>,
  version?: unknown,
): Fetched<Value> {
  const [fetched, setFetched] = useState<Fetched<Value> & { key?: string | number }>({});
  const ask = useEffectEvent(fetch);
  useEffect(() => {
    if (key === undefined) return;
    let isCurrent = true;
    ask().then(
      (value) => isCurrent && setFetched({ key, value }),
      (error) => isCurrent && setFetched({ key, error: messageOf(error) }),
    );
    return () => void (isCurrent = false);
  }, [key, version]);
  return fetched.key === key ? fetched : {};
}

export function useLatestRun(procedure: string): StoredRun | undefined {
  const id = useBench(({ latestRuns }) => latestRuns[procedure]);
  return useRemote(id, () => engine.loadRun(id)).value;
}

/**
 * For a `key` that changes faster than the engine answers: one question at a time, then only the
 * newest, and the last answer stays on show meanwhile.
 */
export function useLatestAnswer<Value>(
  key: string | number | undefined,
  fetch: () => Promise<Value>,
): Fetched<Value> & { isStale: boolean } {
  const [answer, setAnswer] = useState<Fetched<Value> & { key?: string | number }>({});
  const isAsking = useRef(false);
  const ask = useEffectEvent(fetch);
  useEffect(() => {
    if (key === undefined || key === answer.key || isAsking.current) return;
    isAsking.current = true;
    void ask()
      .then(
        (value) => ({ key, value }),
        (error) => ({ key, error: messageOf(error) }),
      )
      .then((next) => {
        isAsking.current = false;
        setAnswer(next);
      });
  }, [key, answer]);
  return { ...answer, isStale: answer.key !== key };
}
