// The jitter transfer by a stepped interferer (Uran, 5.3.1).
import { z } from 'zod';
import { benchError, inputError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { peakAt, type Peak } from '@shared/pll/interferer';
import { PllRegisters } from '@shared/pll/registers';
import { formatQuantity } from '@shared/text/quantity';
import { quantity } from '../parameters';
import { defineProcedure } from '../procedure';
import { detectorsParameter, PLL_PROCEDURE } from './common';
import { measuredTransferFigure, transferFindings, type Curve } from './transferFindings';
import { whileLocked } from './whileLocked';

const MOST_STEPS = 500;
/** The sweep round each offset, which leaves room on both sides to find the floor. */
const SWEEP_REACH = 0.12;

const offset = (label: string, help: string): z.ZodType<number> =>
  quantity('Hz', [100, 1e10], { label, help, placeholder: 'frequency' });

function offsetsOf({ from, to, step }: { from: number; to: number; step: number }): number[] {
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (count >= 2 && count <= MOST_STEPS) return indices(count).map((index) => from + index * step);
  throw inputError(
    'bad-parameter',
    `The sweep has ${Math.max(0, count)} offsets; choose its ends and step for 2 to ${MOST_STEPS}.`,
  );
}

export const transfer = defineProcedure({
  ...PLL_PROCEDURE,
  name: 'pll.transfer',
  title: 'Jitter transfer',
  summary:
    'Step an interferer beside the reference, and read its peak for the bandwidth and peaking.',
  needsBoard: true,
  metrics: { bandwidthHz: 'Hz', bandwidthOfReference: '', peakingDb: 'dB' },
  instruments: ['phaseNoiseAnalyser', 'rfGenerator'],
  parameters: z.object({
    detectors: detectorsParameter,
    from: offset('First offset', 'Of the interferer from the reference.').default(25e6),
    to: offset('Last offset', 'Below the frequency of the reference.').default(775e6),
    step: offset('Step', 'The published sweep is 100 MHz to 700 MHz by 50 MHz.').default(25e6),
    level: quantity('dBm', [-110, 0], {
      label: 'Level',
      help: 'Of the interferer, at the generator.',
    }).default(-25),
  }),

  check(parameters, { map }) {
    const { referenceHz } = new PllRegisters(map);
    if (offsetsOf(parameters).at(-1)! < referenceHz) return;
    throw inputError(
      'out-of-range',
      `A clock of ${formatQuantity(referenceHz, 'Hz', 6)} has no edges for a larger offset than that; lower the last one.`,
    );
  },

  run: (context, parameters) =>
    whileLocked(context, async (bench) => {
      const { referenceHz, targetHz, outputDivider } = bench.registers;
      const [analyser, generator] = [
        context.instrument('phaseNoiseAnalyser'),
        context.instrument('rfGenerator'),
      ];
      const offsetsHz = offsetsOf(parameters);
      const sweepCount = (parameters.detectors?.length ?? 1) + Number(bench.hasMonitor);
      let done = 0;

      const sweep = async (
        label: string,
        onPeak: (peak: Peak, index: number) => void,
      ): Promise<void> => {
        for (const [index, offsetHz] of offsetsHz.entries()) {
          context.progress(
            `${label}: ${formatQuantity(offsetHz, 'Hz')}`,
            done++ / (sweepCount * offsetsHz.length),
          );
          await generator.setTone({
            frequencyHz: referenceHz + offsetHz,
            powerDbm: parameters.level,
          });
          if (index === 0) await generator.setOutput(true);
          const range = {
            fromHz: (1 - SWEEP_REACH) * offsetHz,
            toHz: (1 + SWEEP_REACH) * offsetHz,
          };
          const peak = peakAt(await analyser.measure(range, context.signal), offsetHz);
          if (!peak)
            throw benchError(
              'short-trace',
              `The analyser's trace has too few points round ${formatQuantity(offsetHz, 'Hz')}; check its range.`,
            );
          onPeak(peak, index);
        }
        await generator.setOutput(false);
      };
      const requireVisible = ({ isVisible, levelDb }: Peak, index: number): number => {
        if (isVisible) return levelDb;
        throw benchError(
          'no-interferer',
          `The interferer does not show at ${formatQuantity(offsetsHz[index], 'Hz')}; check the generator's cable, or raise its level.`,
        );
      };

      // The same peaks on the reference itself take out the cables, the combiner and the analyser.
      const inputsDb: number[] = [];
      if (bench.hasMonitor) {
        const carrierDb = 20 * Math.log10(targetHz / outputDivider / referenceHz);
        await bench.onReference(() =>
          sweep('Reference', (peak, index) =>
            inputsDb.push(requireVisible(peak, index) + carrierDb),
          ),
        );
      } else {
        context.warn(
          'This board cannot show its reference, so gains count from the first offset, and include any change in the cables or the resolution bandwidth.',
        );
      }

      const curves: Curve[] = [];
      const measured = await bench.withEach(parameters.detectors, (label) => {
        const curve: Curve = { label, points: [] };
        let firstDb: number | undefined;
        curves.push(curve);
        return sweep(label, (peak, index) => {
          const inputDb = inputsDb[index] ?? (firstDb ??= requireVisible(peak, index));
          curve.points.push({
            offsetHz: offsetsHz[index],
            gainDb: peak.levelDb - inputDb,
            isBound: !peak.isVisible,
          });
          context.report({ figures: [measuredTransferFigure(curves, offsetsHz)] });
        });
      });
      context.report(transferFindings(measured && curves, referenceHz));
    }),
});
