import { expect, test } from 'vitest';
import { parseMap } from '@shared/registers/parseMap';
import { metricsOf, openBoard, run } from '../../../test/support/bench';
import { loadChip } from '../../chips/catalogue';

const { mapText: example } = loadChip('examples/quad-rx.map.yaml');
const boardOf = (mapText) => openBoard({ definition: { map: parseMap(mapText), mapText } });
/** The fields stay, but the driver no longer finds them. */
const without = (roles) =>
  example.replace(new RegExp(`lane\\{n\\}\\.(?=${roles.join('|')})`, 'g'), 'spare{n}.');

/** The share of phases at which the model's own error ratio is under 1e-12, with no counting. */
function trueWidthUi(device) {
  const path = device.pathOf(1);
  const ratios = Array.from({ length: 64 }, (_, code) => {
    device.registers.values.PI_CODE = code;
    return path.errorRatio(path.slicer(), 'data');
  });
  return ratios.filter((ratio) => ratio < 1e-12).length / 64;
}

test.each([
  ['every control', example, 'on'],
  ['no crosstalk cancellers', without(['leftGain', 'rightGain', 'dfxc', 'correlatorLane']), 'off'],
  [
    'a DFE alone',
    without(['forward', 'ctle', 'left', 'right', 'dfxc', 'dataTrim', 'amplitudeTrim']),
    'off',
  ],
  ['trims of the other sign', example.replaceAll('scale: 0.8', 'scale: -0.8'), 'off'],
])(
  'a receiver with %s calibrates, and its bathtub is that of the model',
  async (_, mapText, aggressors) => {
    const { session, device } = await boardOf(mapText);
    const calibration = await run('serdes.calibrate', { aggressors }, { session });
    expect(calibration.run.error).toBeUndefined();
    expect(calibration.run.warnings.join()).not.toContain('offset may remain');
    const { eyeWidthUi } = metricsOf(await run('serdes.bathtub', { aggressors }, { session }));
    await session.chip.write(
      session.receiver.transmit(1, aggressors === 'on' ? [0, 2, 3] : []),
      'test',
    );
    expect(eyeWidthUi).toBeGreaterThan(0.1);
    expect(Math.abs(eyeWidthUi - trueWidthUi(device))).toBeLessThan(2 / 64);
  },
);

test('a bit counter that would wrap round is refused', async () => {
  const { session } = await boardOf(example.replace("bits: '47:0'", "bits: '23:0'"));
  await expect(run('serdes.calibrate', { aggressors: 'off' }, { session })).rejects.toThrow(
    'RX1_BIST_BITS cannot count',
  );
});
