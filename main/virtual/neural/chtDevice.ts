import { Random } from '@shared/math/random';
import { injectedBytesPerWindow, unpackInjection, WINDOW_SAMPLES } from '@shared/neural/cht';
import { WindowLayout } from '@shared/neural/cht';
import type { ChtConfiguration } from '@shared/neural/configuration';
import { findRole, type RegisterMap } from '@shared/registers/map';
import { physicalValue } from '@shared/registers/values';
import { ChtDriver } from '../../chips/chtDriver';
import type { DeviceStream, VirtualDevice } from '../device';
import { RegisterFile } from '../registerFile';
import { processWindow } from './chtProcessor';
import { FileInput } from './fileInput';
import { FrontEnd } from './frontEnd';
import { NeuralGenerator } from './generator';

/** For a map that gives no ADC range. */
const NOMINAL_VOLTS_PER_CODE = 5e-6;

/** A CHT chip. Injected and file samples enter after the ADC; generated ones at the electrode. */
export class ChtDevice implements VirtualDevice, DeviceStream {
  readonly chip: string;
  readonly registers: RegisterFile;
  readonly stream = this;
  readonly windowRateHz: number;
  readonly injectedBytesPerWindow: number;
  private readonly driver: ChtDriver;
  private readonly frontEnds: FrontEnd[];
  private readonly volts: Float64Array[];
  private readonly codes: Int16Array[];
  private readonly file: FileInput | undefined;
  private generator!: NeuralGenerator;
  private sampleCount = 0;

  constructor(
    private readonly map: RegisterMap,
    private readonly seed: number,
    inputPath?: string,
  ) {
    this.chip = map.chip;
    this.registers = new RegisterFile(map);
    const { channels, sampleRateHz } = (this.driver = new ChtDriver(map));
    this.windowRateHz = sampleRateHz / WINDOW_SAMPLES;
    this.injectedBytesPerWindow = injectedBytesPerWindow(channels.length);
    const die = new Random(seed, 'die');
    this.frontEnds = channels.map(() => new FrontEnd(sampleRateHz, die));
    this.volts = channels.map(() => new Float64Array(WINDOW_SAMPLES));
    this.codes = channels.map(() => new Int16Array(WINDOW_SAMPLES));
    this.file = inputPath === undefined ? undefined : new FileInput(inputPath, channels.length);
    const clear = findRole(map, 'clearSampleCount');
    if (clear) this.registers.onTrigger(clear, () => this.countSamples(-this.sampleCount));
    this.restart();
  }

  elapse(durationUs: number): void {
    this.countSamples((durationUs * this.driver.sampleRateHz) / 1e6);
  }

  /** Each stream starts the signals afresh, so that a seed always gives the same recording. */
  restart(): void {
    this.generator = new NeuralGenerator(this.codes.length, this.driver.sampleRateHz, this.seed);
    for (const frontEnd of this.frontEnds) frontEnd.restart();
    this.file?.restart();
  }

  nextWindow(injected?: Uint8Array): Uint8Array {
    const { channels } = this.driver.configuration(this.registers.values);
    if (injected) unpackInjection(injected, this.codes);
    else if (this.file) this.file.fill(this.codes);
    else this.digitise(channels);
    this.countSamples(WINDOW_SAMPLES);

    const layout = new WindowLayout(channels.map(({ mode }) => mode));
    channels.forEach((setting, channel) => {
      processWindow(this.codes[channel], setting, layout.channelWords[channel]);
    });
    return layout.pack();
  }

  private digitise(channels: ChtConfiguration['channels']): void {
    const { values } = this.registers;
    this.generator.fill(this.volts);
    this.driver.channels.forEach(({ bias, clipped }, channel) => {
      const hitRail = this.frontEnds[channel].convert(
        this.volts[channel],
        this.driver.adcRangeV ? channels[channel].unitsPerCode * 1e-6 : NOMINAL_VOLTS_PER_CODE,
        (bias && physicalValue(bias, values[bias.name])) ?? Infinity,
        this.codes[channel],
      );
      if (hitRail && clipped) values[clipped.name] = 1;
    });
  }

  private countSamples(added: number): void {
    this.sampleCount += added;
    const field = findRole(this.map, 'sampleCount');
    if (field) this.registers.values[field.name] = Math.floor(this.sampleCount) % 2 ** 32;
  }
}
