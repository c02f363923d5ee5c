import type { Stimulus } from '@shared/converter/stimulus';
import type { NeuralConfiguration, SchemeName } from '@shared/neural/configuration';
import { NeuralGenerator, type Pulses } from '@shared/neural/generatedSignals';
import { injectedBytesPerWindow, unpackInjection } from '@shared/neural/injection';
import { findRole, type RegisterMap } from '@shared/registers/map';
import { physicalValue } from '@shared/registers/values';
import { NeuralDriver } from '../../chips/neuralDriver';
import { TestInputs } from '../../chips/testInputs';
import { FrontEnd, type Drive } from '../analog/frontEnd';
import type { DeviceStream, VirtualDevice } from '../device';
import { PowerModel } from '../power/powerModel';
import { RegisterFile } from '../registerFile';
import { chtProcessor, lbcsProcessor } from './hadamardProcessors';
import { mcsProcessor } from './mcsProcessor';
import type { Processor, StatusWriter } from './processor';
import { SpikeProcessor } from './spikeProcessor';
import type { FileInput, InputOpener } from './fileInput';
import { edgeWithin, pulsesOf } from './stimulator';

/** For a map that gives no ADC range. */
const NOMINAL_RANGE_V = 5.12e-3;

const PROCESSORS: Record<SchemeName, (setStatus: StatusWriter) => Processor> = {
  cht: () => chtProcessor,
  lbcs: () => lbcsProcessor,
  mcs: () => mcsProcessor,
  spike: (setStatus) => new SpikeProcessor(setStatus),
};

/** A neural chip. Injected and file samples enter after the ADC; generated ones at the electrode. */
export class NeuralDevice implements VirtualDevice, DeviceStream {
  readonly chip: string;
  readonly registers: RegisterFile;
  readonly power: PowerModel | undefined;
  readonly stream = this;
  readonly windowRateHz: number;
  readonly injectedBytesPerWindow: number;
  triggerSample: number | undefined;
  readonly frontEnd: FrontEnd;
  readonly connectGenerator: VirtualDevice['connectGenerator'];
  private readonly driver: NeuralDriver;
  private readonly testInputs: TestInputs;
  private generatorOutput: ((loadOhms: number) => Stimulus | undefined) | undefined;
  private readonly codes: Int16Array[];
  private readonly file: FileInput | undefined;
  private generator!: NeuralGenerator;
  private processor!: Processor;
  private sampleCount = 0;
  private streamedSamples = 0;

  constructor(
    private readonly map: RegisterMap,
    private readonly seed: number,
    openInput?: InputOpener,
  ) {
    this.chip = map.chip;
    this.registers = new RegisterFile(map);
    this.power = findRole(map, 'power.route') && new PowerModel(map, this.registers, seed);
    const { channels, sampleRateHz, scheme, windowRateHz } = (this.driver = new NeuralDriver(map));
    this.windowRateHz = windowRateHz;
    this.injectedBytesPerWindow = injectedBytesPerWindow(scheme, channels.length);
    const design = {
      sampleRateHz,
      sampleBits: scheme.sampleBits,
      highPassHz: map.constants.highPassHz ?? 0,
      channelCount: channels.length,
      windowSamples: scheme.windowSamples,
      adcRangeV: this.driver.adcRangeV ?? NOMINAL_RANGE_V,
    };
    this.frontEnd = new FrontEnd(design, seed);
    this.testInputs = new TestInputs(map);
    this.connectGenerator =
      this.testInputs.input && ((output) => void (this.generatorOutput = output));
    this.codes = channels.map(() => new Int16Array(scheme.windowSamples));
    this.file = openInput?.(scheme, channels.length);
    const clear = findRole(map, 'clearSampleCount');
    if (clear) this.registers.onTrigger(clear, () => this.countSamples(-this.sampleCount));
    this.restart();
  }

  get mayHurry(): boolean {
    return this.drive.stimulus !== undefined;
  }

  elapse(durationUs: number): void {
    this.countSamples((durationUs * this.driver.sampleRateHz) / 1e6);
  }

  /** Each stream starts the signals afresh, so that a seed always gives the same recording. */
  restart(): void {
    this.generator = new NeuralGenerator(this.codes.length, this.driver.sampleRateHz, this.seed);
    this.frontEnd.restart(JSON.stringify(this.drive));
    this.file?.restart();
    this.streamedSamples = 0;
    this.processor = PROCESSORS[this.map.driver as SchemeName]((role, code) =>
      this.setStatus(role, code),
    );
  }

  nextWindow(injected?: Uint8Array): Uint8Array | undefined {
    const { scheme } = this.driver;
    const configuration = this.driver.configuration(this.registers.values);
    const pulses = pulsesOf(this.map, this.registers.values);
    this.triggerSample = pulses && edgeWithin(pulses, this.streamedSamples, scheme.windowSamples);
    this.streamedSamples += scheme.windowSamples;
    if (injected) unpackInjection(scheme, injected, this.codes);
    else if (this.file) this.file.fill(this.codes);
    else this.digitise(configuration, pulses);
    this.countSamples(scheme.windowSamples);
    return this.processor.process(this.codes, configuration);
  }

  private get drive(): Drive {
    const { testInputs } = this;
    const { input, channel } = testInputs.routeOf(this.registers.values);
    const output =
      input === 'electrodes' || input === 'shorted'
        ? undefined
        : this.generatorOutput?.(testInputs.loadOhms);
    const divider = testInputs.dividerOf(input);
    return {
      input,
      channel,
      stimulus: output && {
        ...output,
        peakToPeakV: output.peakToPeakV / divider,
        offsetV: output.offsetV / divider,
      },
    };
  }

  private digitise({ channels }: NeuralConfiguration, pulses: Pulses | undefined): void {
    const {
      drive,
      driver,
      frontEnd,
      registers: { values },
    } = this;
    if (drive.input === 'electrodes') this.generator.fill(frontEnd.electrodesV, pulses);
    const settings = driver.channels.map(({ bias }, channel) => ({
      voltsPerCode: driver.adcRangeV
        ? channels[channel].unitsPerCode * 1e-6
        : NOMINAL_RANGE_V / 2 ** driver.scheme.sampleBits,
      biasA: (bias && physicalValue(bias, values[bias.name])) ?? Infinity,
    }));
    frontEnd.convert(drive, settings, this.codes).forEach((hitRail, channel) => {
      const { clipped } = driver.channels[channel];
      if (hitRail && clipped) values[clipped.name] = 1;
    });
  }

  private countSamples(added: number): void {
    this.sampleCount += added;
    this.setStatus('sampleCount', Math.floor(this.sampleCount) % 2 ** 32);
  }

  private setStatus(role: string, code: number): void {
    const field = findRole(this.map, role);
    if (field) this.registers.values[field.name] = code;
  }
}
