// Compiled, and never run, by test/install/npm.test.ts: as an ES module and as CommonJS.
import * as chipbench from 'chipbench';
import type { Board, FieldReading, Run } from 'chipbench';

export async function measure(signal: AbortSignal): Promise<number | string> {
  const board: Board = await chipbench.connect({ port: 'COM3', baud: 115_200 });
  const generator = await chipbench.openInstrument('COM4@9600');
  try {
    await board.write({ 'ch0.gain': { value: 37 }, 'ch0.mode': 'raw', 'ch0.lut0': 1n });
    const gain: FieldReading = await board.read('ch0.gain');
    const run: Run = await board.run('pll.lock', {}, { signal, instruments: [generator] });
    await chipbench.writeReport([run, 'latest'], 'report.pdf');
    const samples: Float64Array = await (await chipbench.openRecording('a.edf')).read(0);

    // @ts-expect-error A metric may have no value.
    const value: number = run.metrics['dacCode']!.value;
    // @ts-expect-error A port is needed.
    await chipbench.connect({});
    // @ts-expect-error Instruments need a board.
    await chipbench.run('neural.learn', {}, { instruments: [generator] });
    return value + samples.length + (gain.value ?? 0);
  } catch (error) {
    if (error instanceof chipbench.ChipbenchError) return error.run?.id ?? error.code;
    throw error;
  } finally {
    await Promise.all([board.close(), generator.close()]);
  }
}
