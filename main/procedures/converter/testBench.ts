// A function generator on a neural chip's inputs, and its raw codes from the stream.
import type { Stimulus, TestInput } from '@shared/converter/stimulus';
import { benchError, inputError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { modeCode, modeRole } from '@shared/neural/chtScheme';
import { codecOf } from '@shared/neural/schemes';
import { signExtend } from '@shared/protocol/words';
import type { FieldValues, RegisterMap } from '@shared/registers/map';
import { formatQuantity } from '@shared/text/quantity';
import { parseIndexList } from '@shared/text/ranges';
import { NeuralDriver } from '../../chips/neuralDriver';
import { TestInputs } from '../../chips/testInputs';
import { checkLimit } from '../limits';
import type { BoardContext } from '../procedure';
import { restoreAfter } from '../restore';

const MOST_RESTARTS = 3;

export type DrivenInput = Exclude<TestInput, 'electrodes' | 'shorted'>;

const WIRING: Record<Exclude<TestInput, 'electrodes'>, string> = {
  shorted: "the amplifier's inputs shorted",
  differential: "the generator across the amplifier's inputs",
  common: "the generator on both of the amplifier's inputs",
  supply: "the generator on the amplifier's supply",
  adc: "the generator across the ADC's inputs",
};

function checkMap(map: RegisterMap): void {
  const driver = new NeuralDriver(map);
  if (driver.configuration({}).scheme !== 'cht') {
    throw inputError(
      'wrong-driver',
      `${map.chip} streams no raw samples; capture them in another way, and give the file.`,
    );
  }
  if (!driver.adcRangeV)
    throw inputError(
      'wrong-driver',
      `The map of ${map.chip} needs the constant adcRangeV; see docs/formats.md.`,
    );
}

/** Spread into a procedure's declaration. */
export const TEST_BENCH = {
  defaultChip: 'cht16',
  checkMap,
  instruments: ['functionGenerator'] as const,
};

/** For a procedure's `check`. The levels are those at the chip's pins. */
export function checkStimulus(
  map: RegisterMap,
  input: DrivenInput,
  { peakToPeakV, offsetV }: Pick<Stimulus, 'peakToPeakV' | 'offsetV'>,
): void {
  const peakV = peakToPeakV / 2 + Math.abs(offsetV);
  if (input === 'supply') checkLimit(map, 'maximumRippleV', 'a ripple peak', peakV, 'V');
  else checkLimit(map, 'maximumInputV', 'an input peak', peakV, 'V');
}

/** Numbers from 0 or ranges; all for undefined. */
export function chipChannelsOf(map: RegisterMap, typed: string | undefined): number[] {
  const { length } = new NeuralDriver(map).channels;
  return typed
    ? [...new Set(parseIndexList(typed, { noun: 'chip channel', first: 0, last: length - 1 }))]
    : indices(length);
}

/** However `use` ends, the generator goes off, and then the relays and modes go back. */
export async function withTestBench<Result>(
  context: BoardContext,
  use: (bench: TestBench) => Promise<Result>,
): Promise<Result> {
  const bench = new TestBench(context, await context.board.snapshot());
  return restoreAfter(context.board.chip, bench.touchedValues(), async () => {
    const off = (): Promise<void> => context.instrument('functionGenerator').setOutput(false);
    const result = await use(bench).catch(async (error) => {
      await off().catch(() => undefined);
      throw error;
    });
    await off();
    return result;
  });
}

export interface CaptureOptions {
  /** Signal to let go by first. */
  settleS?: number;
  onProgress?: (fraction: number) => void;
}

/** Takes one window of signed codes, which is reused. Returns true once this channel has enough. */
export type CodeListener = (channel: number, codes: Int16Array, afterLoss: boolean) => boolean;

export class TestBench {
  readonly driver: NeuralDriver;
  readonly sampleRateHz: number;
  readonly sampleBits: number;
  readonly adcRangeV: number;
  private readonly inputs: TestInputs;
  private route: string | undefined;

  constructor(
    private readonly context: BoardContext,
    /** The registers as the procedure found them. */
    readonly values: FieldValues,
  ) {
    this.driver = new NeuralDriver(context.map);
    this.inputs = new TestInputs(context.map);
    this.sampleRateHz = this.driver.sampleRateHz;
    this.sampleBits = this.driver.scheme.sampleBits;
    this.adcRangeV = this.driver.adcRangeV!;
  }

  /** The peak-to-peak level at the pins that spans all codes, by the map's nominal range and gain. */
  fullScaleV(input: 'adc' | 'differential', channel: number): number {
    if (input === 'adc') return this.adcRangeV;
    return (
      this.driver.configuration(this.values).channels[channel].unitsPerCode *
      1e-6 *
      2 ** this.sampleBits
    );
  }

  /** The stimulus is that at the pins. With `channel`, the others are shorted. */
  async drive(input: DrivenInput, stimulus: Stimulus, channel?: number): Promise<void> {
    checkStimulus(this.context.map, input, stimulus);
    await this.switchTo(input, channel);
    const generator = this.context.instrument('functionGenerator');
    const divider = this.inputs.dividerOf(input);
    await generator.setStimulus(
      {
        ...stimulus,
        peakToPeakV: stimulus.peakToPeakV * divider,
        offsetV: stimulus.offsetV * divider,
      },
      this.inputs.loadOhms,
    );
    await generator.setOutput(true);
  }

  short(): Promise<void> {
    return this.switchTo('shorted', undefined);
  }

  /** Unbroken records of signed codes, in the order of `channels`. With `averaged`, each value is a window's mean. */
  async capture(
    channels: readonly number[],
    length: number,
    { averaged = false, ...options }: CaptureOptions & { averaged?: boolean } = {},
  ): Promise<Float64Array[]> {
    const records = new Map(
      channels.map((channel) => [
        channel,
        { values: new Float64Array(length), filled: 0, restarts: 0 },
      ]),
    );
    let total = 0;
    await this.stream(channels, options, (channel, codes, afterLoss) => {
      const record = records.get(channel)!;
      if (afterLoss && record.filled > 0) {
        if (++record.restarts > MOST_RESTARTS)
          throw benchError(
            'lost-windows',
            'Windows keep getting lost, and this needs an unbroken record; check the cable, or take a shorter one.',
          );
        total -= record.filled;
        record.filled = 0;
      }
      const values = averaged
        ? [codes.reduce((sum, code) => sum + code, 0) / codes.length]
        : codes.subarray(0, length - record.filled);
      record.values.set(values, record.filled);
      record.filled += values.length;
      options.onProgress?.((total += values.length) / (length * channels.length));
      return record.filled === length;
    });
    return channels.map((channel) => records.get(channel)!.values);
  }

  /** As many channels at once as the port can carry raw. */
  async stream(
    channels: readonly number[],
    { settleS = 0 }: CaptureOptions,
    listener: CodeListener,
  ): Promise<void> {
    const { driver, sampleBits } = this;
    const {
      board: { chip },
      signal,
    } = this.context;
    const codes = new Int16Array(driver.scheme.windowSamples);
    const together = this.mostRawChannels();
    for (let first = 0; first < channels.length; first += together) {
      const waiting = new Set(channels.slice(first, first + together));
      const modes = this.modesFor([...waiting]);
      await chip.write(modes, 'capture');
      const codec = codecOf(driver.configuration({ ...this.values, ...modes }));
      const stream = await chip.bridge.startStream('live', ({ counter, data }, lostBefore) => {
        if (counter < settleS * driver.windowRateHz || waiting.size === 0) return;
        const words = codec.unpack(data);
        if (!words)
          throw benchError(
            'stream-layout',
            `Window ${counter} does not fit the modes that the registers hold; check the gateware.`,
          );
        for (const channel of waiting) {
          for (let at = 0; at < codes.length; at++)
            codes[at] = signExtend(words[channel][at], sampleBits);
          if (listener(channel, codes, lostBefore > 0)) waiting.delete(channel);
        }
      });
      await stream.stopAfter(() => stream.until(() => waiting.size === 0, signal));
    }
  }

  /** How many times a capture of these channels has to run. */
  passesFor(channels: readonly number[]): number {
    return Math.ceil(channels.length / this.mostRawChannels());
  }

  touchedValues(): FieldValues {
    const { input, channel, alone } = this.inputs;
    const names = [
      ...Object.keys(this.modesFor([])),
      ...[input, channel, alone].flatMap((field) => field?.name ?? []),
    ];
    return Object.fromEntries(names.map((name) => [name, this.values[name]]));
  }

  /** Relays move only with the output off. */
  private async switchTo(
    input: Exclude<TestInput, 'electrodes'>,
    channel: number | undefined,
  ): Promise<void> {
    const { board, map, announce, instrument } = this.context;
    const route = `${input} ${channel}`;
    if (route === this.route) return;
    if (!this.inputs.input) {
      if (this.route)
        throw inputError(
          'wrong-driver',
          `This needs the inputs rewired on the way, and the map of ${map.chip} has no role testInput; add it, or measure each step to a file.`,
        );
      announce(`The board has no relays for it, so this takes ${WIRING[input]} as wired by hand.`);
    }
    await instrument('functionGenerator').setOutput(false);
    await board.chip.write(this.inputs.valuesFor(input, channel), 'test input');
    this.route = route;
  }

  private modesFor(raw: readonly number[]): FieldValues {
    const roles = this.driver.channels.map((_, channel): [string, number] => [
      modeRole(channel),
      modeCode(this.context.map, channel, raw.includes(channel) ? 'raw' : 'cht'),
    ]);
    return this.driver.valuesFor(Object.fromEntries(roles));
  }

  private mostRawChannels(): number {
    const { baud = Infinity } = this.context.board.chip.bridge;
    const baudFor = (count: number): number =>
      this.driver.neededBaud(this.modesFor(indices(count)));
    for (let count = this.driver.channels.length; count > 0; count--)
      if (baudFor(count) <= baud) return count;
    throw inputError(
      'too-slow',
      `One raw channel beside the compressed ones needs ${formatQuantity(baudFor(1), 'baud', 3)}, but the port runs at ${formatQuantity(baud, 'baud')}; raise the baud rate.`,
    );
  }
}
