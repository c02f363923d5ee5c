// A supply in front of a block, and a source meter as its load.
import { benchError } from '@shared/errors';
import type { BoardContext } from '../procedure';
import { settle, whileRouted } from './common';

/** A load that pulls an output below this would go on to pull it negative. */
const COLLAPSED_V = 0.05;

export interface LoadedBench {
  route: 'regulator' | 'link';
  limitA: number;
  /** Of the block's output. */
  limitV: number;
  isFourWire: boolean;
  settleS: number;
}

export type Step = (supplyV: number, loadA: number) => Promise<{ inputV: number; outputV: number }>;

/** The supply goes on before the load, and off after it. */
export function whileLoaded(
  context: BoardContext,
  { route, limitA, limitV, isFourWire, settleS }: LoadedBench,
  sweep: (step: Step) => Promise<void>,
): Promise<void> {
  const [supply, meter] = [context.instrument('supply'), context.instrument('sourceMeter')];
  let isOn = false;
  const step: Step = async (voltageV, loadA) => {
    await supply.setVoltage({ voltageV, limitA });
    if (!isOn) {
      await supply.setOutput(true);
      await settle(context, settleS);
      await supply.measure();
    }
    await meter.setCurrent({ currentA: -loadA, limitV, isFourWire });
    if (!isOn) await meter.setOutput(true);
    isOn = true;
    await settle(context, settleS);
    const inputV = (await supply.measure()).voltageV;
    const outputV = (await meter.measure()).voltageV;
    if (outputV > COLLAPSED_V) return { inputV, outputV };
    throw benchError(
      'no-output',
      `The ${route} gives no output under load; check the leads, raise the input or lower the load.`,
    );
  };
  return whileRouted(context, route, [meter, supply], () => sweep(step));
}
