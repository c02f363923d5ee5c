// Triple supplies. Only the first output, of 6 V, is used.
import { formatQuantity } from '@shared/text/quantity';
import type { Reading, Supply } from '../benchKinds';
import { checkRange, type Driver, type Source } from '../driver';
import type { Scpi } from '../scpi';
import { inCompliance, plain, switchOutput } from './dcSource';

/** Beyond what the setting and the readback of either model may be off by. */
const SAG_V = 0.025;
const NEAR_LIMIT = 0.98;

export const keysightE36312A: Driver = {
  kind: 'supply',
  title: 'Keysight E36312A',
  maker: /keysight/i,
  model: /^E36312A$/i,
  open: (scpi) => new TripleSupply(scpi, '(@1)'),
};

export const keysightE3631A: Driver = {
  kind: 'supply',
  title: 'Keysight E3631A',
  maker: /keysight|agilent|hewlett/i,
  model: /^E3631A$/i,
  open: (scpi) => new TripleSupply(scpi, ''),
};

class TripleSupply implements Supply, Source {
  private level: { voltageV: number; limitA: number } | undefined;

  /** Without a channel list, an output is selected, and one switch serves all three. */
  constructor(
    private readonly scpi: Scpi,
    private readonly channelList: string,
  ) {}

  async setVoltage(level: { voltageV: number; limitA: number }): Promise<void> {
    const { scpi, channelList } = this;
    checkRange(scpi, 'a voltage', level.voltageV, [0, 6], 'V');
    checkRange(scpi, 'a current limit', level.limitA, [0.002, 5], 'A');
    const isFirst = !this.level;
    this.level = undefined;
    await scpi.clearStatus();
    if (isFirst && !channelList) await this.selectAlone();
    const suffix = channelList && `, ${channelList}`;
    await scpi.set(`CURR ${plain(level.limitA)}${suffix}`);
    await scpi.set(`VOLT ${plain(level.voltageV)}${suffix}`);
    this.level = level;
  }

  async setOutput(isOn: boolean): Promise<void> {
    if (isOn && !this.level) throw new Error('an output was switched on before its limit was set');
    await switchOutput(this.scpi, isOn, this.channelList);
  }

  async measure(): Promise<Reading> {
    const { scpi, level, channelList } = this;
    if (!level) throw new Error('a supply was read before it was set');
    const voltageV = await scpi.number(`MEAS:VOLT? ${channelList}`.trim());
    const currentA = await scpi.number(`MEAS:CURR? ${channelList}`.trim());
    if (currentA >= NEAR_LIMIT * level.limitA || voltageV < level.voltageV - SAG_V) {
      throw inCompliance(scpi, level.limitA, 'A');
    }
    return { voltageV, currentA };
  }

  makeSafe(): Promise<void> {
    this.level = undefined;
    return this.setOutput(false);
  }

  /** The 25 V outputs would go on too, at levels that nothing has checked. */
  private async selectAlone(): Promise<void> {
    const { scpi } = this;
    // Over RS-232 it takes no setting until it is told this; over other links that is an error.
    if (scpi.link.isSerial) await scpi.set('SYST:REM');
    for (const output of [2, 3]) {
      await scpi.set(`INST:NSEL ${output}`);
      const voltageV = await scpi.number('VOLT?');
      if (voltageV === 0) continue;
      throw scpi.link.fault(
        'instrument-error',
        `has output ${output} set to ${formatQuantity(voltageV, 'V')}, and switches all three on together; set that output to 0 V`,
      );
    }
    await scpi.set('INST:NSEL 1');
  }
}
