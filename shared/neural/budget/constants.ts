// The inputs of the power and area models, and where each default comes from.
import { inputError, withPlace } from '../../errors';
import { formatQuantity, parseQuantity } from '../../text/quantity';

/** `stated` in a paper, `derived` from a paper's figures, or `assumed` for want of any. */
export type Basis = 'stated' | 'derived' | 'assumed';
export type ConstantGroup = 'array' | 'power' | 'area' | 'spikes';

export interface Constant {
  label: string;
  group: ConstantGroup;
  value: number;
  unit: string;
  range: [number, number];
  isWhole?: boolean;
  basis: Basis;
  source: string;
}

const POWER = { group: 'power', unit: 'W', range: [0, 1] } satisfies Partial<Constant>;
const AREA = { group: 'area', unit: 'µm²', range: [0, 1e9] } satisfies Partial<Constant>;
const MISSING_FIGURE = "Shoaran's figure 2(c), which gives it, was not available.";

export const BUDGET_CONSTANTS = {
  channels: {
    label: 'Channels, N',
    group: 'array',
    value: 100,
    unit: '',
    range: [1, 1e5],
    isWhole: true,
    basis: 'stated',
    source: "Shoaran's figure 2(a).",
  },
  compression: {
    label: 'Compression',
    group: 'array',
    value: 5,
    unit: '',
    range: [1, 1000],
    basis: 'stated',
    source: "CR in Shoaran's figure 2(b).",
  },
  measurements: {
    label: 'Paths, m',
    group: 'array',
    value: 50,
    unit: '',
    range: [1, 1e4],
    isWhole: true,
    basis: 'stated',
    source: "Measurements of a block in analog and digital CS, in Shoaran's figure 2.",
  },
  sampleRate: {
    label: 'Sample rate',
    group: 'array',
    value: 4000,
    unit: 'Hz',
    range: [1, 1e7],
    basis: 'stated',
    source: "Of each channel, in Shoaran's section II.",
  },
  bits: {
    label: 'Bits',
    group: 'array',
    value: 8,
    unit: '',
    range: [1, 24],
    isWhole: true,
    basis: 'stated',
    source: "Of each channel, in Shoaran's section II.",
  },

  frontEndPower: {
    ...POWER,
    label: 'Front end',
    value: 9.4e-6,
    range: [1e-12, 1],
    basis: 'derived',
    source: "As measured for one channel in Shoaran's table I.",
  },
  stepEnergy: {
    ...POWER,
    label: 'ADC step',
    value: 100e-15,
    unit: 'J',
    range: [0, 1e-6],
    basis: 'stated',
    source: "For each conversion step, in Shoaran's section II.",
  },
  bitEnergy: {
    ...POWER,
    label: 'Radio bit',
    value: 3e-9,
    unit: 'J',
    range: [0, 1e-3],
    basis: 'stated',
    source: "For each bit sent, in Shoaran's section II.",
  },
  summingPower: {
    ...POWER,
    label: 'Summing',
    value: 3.04e-6,
    basis: 'derived',
    source:
      "P_INT of multichannel CS: 16 × 0.95 µW in Shoaran's table II, over 1 + 16/4 conversions a sample.",
  },
  integratorPower: {
    ...POWER,
    label: 'Integrator',
    value: 56e-9,
    basis: 'derived',
    source:
      "P_INT of analog CS: 1.8 µW for 64 paths at 2 kHz in Park's table 4.1, scaled to 4 kHz.",
  },

  frontEndArea: {
    ...AREA,
    label: 'Front-end area',
    value: 50_000,
    range: [1, 1e9],
    basis: 'assumed',
    source: MISSING_FIGURE,
  },
  capacitorArea: {
    ...AREA,
    label: 'Unit capacitor',
    value: 100,
    basis: 'assumed',
    source: MISSING_FIGURE,
  },
  amplifierArea: { ...AREA, label: 'OTA', value: 5000, basis: 'assumed', source: MISSING_FIGURE },
  accumulatorArea: {
    ...AREA,
    label: 'Accumulator',
    value: 2060,
    basis: 'derived',
    source: "0.103 mm² of digital CS in Shoaran's table II, over 50 paths.",
  },

  window: {
    label: 'Window',
    group: 'spikes',
    value: 1000,
    unit: '',
    range: [2, 1e6],
    isWhole: true,
    basis: 'stated',
    source: "Samples, N in Park's figure 4.7.",
  },
  spikeCompression: {
    label: 'Factor',
    group: 'spikes',
    value: 20,
    unit: '',
    range: [1, 1000],
    basis: 'stated',
    source: "Compression factor in Park's table 4.1.",
  },
  sparsity: {
    label: 'Sparsity',
    group: 'spikes',
    value: 99,
    unit: '%',
    range: [0, 100],
    basis: 'derived',
    source: "The share of zeros at which the model gives Park's 0.025 µW.",
  },
  registerPower: {
    ...POWER,
    label: 'Register',
    group: 'spikes',
    value: 22.6e-12,
    basis: 'stated',
    source: "Leakage at 0.4 V in 32 nm, in Park's section 4.1.4.",
  },
  margin: {
    label: 'Margin',
    group: 'spikes',
    value: 40,
    unit: '%',
    range: [0, 1000],
    basis: 'stated',
    source: "For adders and other logic, in Park's section 4.1.4.",
  },
  detectorPower: {
    ...POWER,
    label: 'Detector',
    group: 'spikes',
    value: 0.5e-6,
    basis: 'stated',
    source: "Spike detection, in Park's section 4.1.4.",
  },
} satisfies Record<string, Constant>;

export type ConstantName = keyof typeof BUDGET_CONSTANTS;
/** Each in its constant's unit. */
export type Budget = Record<ConstantName, number>;

export const CONSTANT_NAMES = Object.keys(BUDGET_CONSTANTS) as ConstantName[];

export const DEFAULT_BUDGET = Object.fromEntries(
  CONSTANT_NAMES.map((name) => [name, BUDGET_CONSTANTS[name].value]),
) as Budget;

export function parseConstant(name: ConstantName, typed: string): number {
  const { label, unit, range, isWhole }: Constant = BUDGET_CONSTANTS[name];
  const written = typed.replace(/[uµμ]m\^?[2²]\s*$/, 'µm²');
  const value = withPlace(label, () => parseQuantity(written, unit));
  if (value >= range[0] && value <= range[1] && (!isWhole || Number.isInteger(value))) return value;
  const [given, low, high] = [value, ...range].map((end) => formatQuantity(end, unit));
  throw inputError(
    'out-of-range',
    `${label} cannot be ${given}; use ${isWhole ? 'a whole number from ' : ''}${low} to ${high}.`,
  );
}
