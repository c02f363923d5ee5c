// The lock-assist sequence of Uran, 5.1.2, with a search for the DAC's code.
import { clamp, indices } from '@shared/math/arrays';
import { fitLine } from '@shared/math/regression';
import { PllRegisters } from '@shared/pll/registers';
import type { FieldValues } from '@shared/registers/map';
import { formatQuantity } from '@shared/text/quantity';
import type { Chip } from '../../chips/chip';
import { countAfterEach } from '../../chips/pll/counter';
import type { BoardContext } from '../procedure';
import { restoreAfter } from '../restore';

const COARSE_POINTS = 33;
/** On each side of the crossing. */
const FINE_POINTS = 8;
/** Powers of two of reference cycles: 84 µs for 15 ppm, and 5 ms for 0.24 ppm. */
const [SEARCH_GATE, CONFIRMING_GATE] = [16, 22];
const CONFIRMATIONS = 2;

export interface LockCheck {
  isLocked: boolean;
  /** Of the worst of the counts, against N × f_ref. */
  errorPpm: number;
  resolutionPpm: number;
}

export interface TuningPoint {
  code: number;
  controlV: number;
  frequencyHz: number;
}

export interface Locking {
  /** Ascending. */
  curve: TuningPoint[];
  /** These are absent where the curve never reaches the target. */
  found?: {
    point: TuningPoint;
    vcoHzPerV: number | undefined;
    check: LockCheck;
    values: FieldValues;
  };
  /** Why it is not locked. */
  failure?: string;
}

/** A free VCO would have to be within one count, in millions, twice over, to pass. */
export async function checkLock(
  chip: Chip,
  registers: PllRegisters,
  first: FieldValues = {},
): Promise<LockCheck> {
  const settings = indices(CONFIRMATIONS).map((index) => (index === 0 ? first : {}));
  const counts = await countAfterEach(chip, registers, settings, CONFIRMING_GATE);
  const inPpm = (hz: number): number => (1e6 * hz) / registers.targetHz;
  const [errorPpm] = counts
    .map(({ frequencyHz }) => inPpm(frequencyHz - registers.targetHz))
    .sort((a, b) => Math.abs(b) - Math.abs(a));
  const resolutionPpm = inPpm(counts[0].resolutionHz);
  return { isLocked: Math.abs(errorPpm) < 1.5 * resolutionPpm, errorPpm, resolutionPpm };
}

/** Ends with `detectors` on and the DAC off. If it is cut short, the registers are put back. */
export async function lockPll(
  { board: { chip }, signal, map }: BoardContext,
  detectors: FieldValues,
  onCurve: (curve: TuningPoint[]) => void = () => undefined,
): Promise<Locking> {
  const registers = new PllRegisters(map);
  const dac = registers.field('dacCode');
  const points = new Map<number, TuningPoint>();
  const sorted = (): TuningPoint[] => [...points.values()].sort((a, b) => a.code - b.code);
  const measure = async (wanted: number[]): Promise<void> => {
    signal.throwIfAborted();
    const codes = [
      ...new Set(wanted.map((code) => clamp(Math.round(code), dac.minimum, dac.maximum))),
    ];
    const settings = codes
      .filter((code) => !points.has(code))
      .map((code) => ({ [dac.name]: code }));
    (await countAfterEach(chip, registers, settings, SEARCH_GATE)).forEach(
      ({ frequencyHz }, index) => {
        const [code, controlV] = [
          settings[index][dac.name],
          registers.physical('dacCode', settings[index]),
        ];
        points.set(code, { code, controlV, frequencyHz });
      },
    );
    onCurve(sorted());
  };

  const sequence = async (): Promise<Locking> => {
    await chip.write(registers.detectorValues(0), 'lock');
    await chip.write(registers.values({ dacSwitch: 1 }), 'lock');
    await measure(
      indices(COARSE_POINTS).map(
        (step) => dac.minimum + (step * (dac.maximum - dac.minimum)) / (COARSE_POINTS - 1),
      ),
    );
    // Each pass narrows the bracket round the target, until its ends are neighbours.
    for (
      let bracket = bracketOf(sorted(), registers.targetHz);
      ;
      bracket = bracketOf(sorted(), registers.targetHz)
    ) {
      if (!bracket) return { curve: sorted(), failure: outOfReach(sorted(), registers.targetHz) };
      const [low, high] = bracket;
      const share = (registers.targetHz - low.frequencyHz) / (high.frequencyHz - low.frequencyHz);
      const guess = low.code + share * (high.code - low.code);
      await measure(indices(2 * FINE_POINTS + 1).map((step) => guess + step - FINE_POINTS));
      if (high.code - low.code > 1) continue;

      const point = share < 0.5 ? low : high;
      const near = sorted().filter(({ code }) => Math.abs(code - point.code) <= FINE_POINTS);
      const vcoHzPerV = fitLine(
        near.map(({ controlV }) => controlV),
        near.map(({ frequencyHz }) => frequencyHz),
      )?.slope;
      const values = { ...registers.values({ dacCode: point.code, dacSwitch: 0 }), ...detectors };
      await chip.write(registers.values({ dacCode: point.code }), 'lock');
      await chip.write(registers.values({ dacSwitch: 0 }), 'lock');
      const check = await checkLock(chip, registers, detectors);
      const failure = check.isLocked
        ? undefined
        : `The PLL did not lock from DAC code ${point.code}, and runs ${formatQuantity(check.errorPpm, 'ppm', 3)} off; check that its loop is stable with "pll design".`;
      return { curve: sorted(), found: { point, vcoHzPerV, check, values }, failure };
    }
  };
  const touched = [
    dac,
    registers.field('dacSwitch'),
    registers.field('counterGate'),
    ...registers.detectors,
  ];
  const before = await chip.read(touched.map(({ name }) => name));
  return restoreAfter(chip, before, sequence, ({ found }) => found?.values ?? {});
}

/** The first two neighbours with the target between them, whichever way the curve runs. */
function bracketOf(curve: TuningPoint[], targetHz: number): [TuningPoint, TuningPoint] | undefined {
  const at = curve.findIndex(
    (point, index) =>
      index > 0 && point.frequencyHz >= targetHz !== curve[index - 1].frequencyHz >= targetHz,
  );
  return at < 0 ? undefined : [curve[at - 1], curve[at]];
}

function outOfReach(curve: TuningPoint[], targetHz: number): string {
  const frequenciesHz = curve.map(({ frequencyHz }) => frequencyHz);
  const [low, high, target] = [
    Math.min(...frequenciesHz),
    Math.max(...frequenciesHz),
    targetHz,
  ].map((hz) => formatQuantity(hz, 'Hz'));
  return `The VCO tunes from ${low} to ${high}, and never reaches ${target}; check the supply and the reference.`;
}
