import type { VirtualChannel, WriteRecord } from '@shared/contract/api';
import type { BoardRecord } from '@shared/contract/run';
import type { LearnedDecoder } from '@shared/neural/decoders';
import { isSchemeName } from '@shared/neural/schemes';
import type { DeployedDetector } from '@shared/neural/seizure/detector';
import { asValues, type FieldCodes, type FieldValues } from '@shared/registers/map';
import type { Profile } from '@shared/registers/profile';
import { MIDDLE_LANE } from '@shared/serdes/bundle';
import type { ChipDefinition } from '../../chips/catalogue';
import { Chip } from '../../chips/chip';
import { NeuralDriver } from '../../chips/neuralDriver';
import { ReceiverDriver, usesReceiverDriver } from '../../chips/receiver/driver';
import type { Instrument } from '../../instruments/instrument';
import type { Bridge } from '../../link/bridge';
import type { Board } from '../../procedures/procedure';

/** What the user should know of the channel behind a virtual receiver. */
export interface ChannelRecord {
  title: string;
  choice?: VirtualChannel;
  lane: number;
  paths: string[];
  warnings: string[];
}

/** An open connection to a board whose chip is known. */
export class Session implements Board {
  readonly chip: Chip;
  readonly board: BoardRecord;
  /** Present where the chip streams neural traces. */
  readonly neural: NeuralDriver | undefined;
  readonly receiver: ReceiverDriver | undefined;
  learnedDecoder: LearnedDecoder | undefined;
  detector: DeployedDetector | undefined;

  constructor(
    readonly definition: ChipDefinition,
    readonly bridge: Bridge,
    onWrites: (records: WriteRecord[]) => void,
    /** Of a virtual board in this process. */
    readonly seed?: number,
    readonly channel?: ChannelRecord,
    /** Those that come with a virtual board in this process. */
    readonly instruments: readonly Instrument[] = [],
  ) {
    this.chip = new Chip(definition.map, bridge, onWrites);
    this.board = {
      ...bridge.identity,
      port: bridge.port,
      baud: bridge.baud,
      channel: channel?.title,
      channelChoice: channel?.choice,
    };
    this.neural = isSchemeName(definition.map.driver)
      ? new NeuralDriver(definition.map)
      : undefined;
    this.receiver = usesReceiverDriver(definition.map)
      ? new ReceiverDriver(definition.map)
      : undefined;
  }

  get usualLane(): number | undefined {
    // A channel names its own middle lane unless a file's path has picked another.
    const lane = this.channel?.lane ?? MIDDLE_LANE;
    return lane !== MIDDLE_LANE && this.receiver?.lanes.includes(lane)
      ? lane
      : this.receiver?.middleLane;
  }

  async snapshot(): Promise<FieldValues> {
    return { ...(await this.chip.read()), ...this.chip.writeOnlyValues() };
  }

  /** What is unwise about the chip holding these values. */
  warningsFor(values: FieldValues): string[] {
    return this.neural?.lineRateWarnings(values, this.bridge.baud) ?? [];
  }

  async program(
    values: FieldCodes,
    origin: string,
    warn: (message: string) => void,
  ): Promise<FieldValues> {
    if (this.neural && this.bridge.baud) {
      const before = await this.snapshot();
      const known = this.warningsFor(before);
      this.warningsFor(asValues({ ...before, ...values }))
        .filter((warning) => !known.includes(warning))
        .forEach(warn);
    }
    return this.chip.write(values, origin);
  }

  async applyProfile(
    profile: Profile,
    origin: string,
    warn: (message: string) => void,
  ): Promise<FieldValues> {
    const readBack = await this.program(profile.values, origin, warn);
    this.learnedDecoder = profile.decoder ?? this.learnedDecoder;
    return readBack;
  }
}
