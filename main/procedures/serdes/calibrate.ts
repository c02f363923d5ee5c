import { z } from 'zod';
import type { TableFigure } from '@shared/contract/figure';
import type { Metric } from '@shared/contract/run';
import { formatMetric } from '@shared/contract/runText';
import { inputError } from '@shared/errors';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import type { FieldValues } from '@shared/registers/map';
import { FRONT_END_ROLES, type FrontEndCodes } from '@shared/serdes/frontEnd';
import { formatRatio } from '@shared/text/quantity';
import { parseIndexList } from '@shared/text/ranges';
import { ReceiverDriver } from '../../chips/receiver/driver';
import { Lane } from '../../chips/receiver/lane';
import { checkProfilePath, writeProfile } from '../../files/profiles';
import { file, text } from '../parameters';
import { defineProcedure, metric, type BoardContext } from '../procedure';
import { checkEye, type Check } from './calibration/check';
import { sweepCtxc } from './calibration/ctxc';
import { adaptDfxc, repeatForwardPath, sweepCtle, trimTogether } from './calibration/equalise';
import { ctxcBranches, dfxcSources, type LaneCalibration } from './calibration/laneCalibration';
import { findTiming, trimOffsets } from './calibration/latches';
import { Tuner } from './calibration/tuner';
import {
  aggressorsOf,
  aggressorsParameter,
  cancellersOf,
  cancelParameter,
  meter,
  railWarnings,
  readSettings,
  RECEIVER_PROCEDURE,
} from './common';
import { berParameter } from './parameters';
import { restoreAfter } from '../restore';

interface Step {
  title: string;
  run: (calibration: LaneCalibration) => Promise<void>;
  applies?: (calibration: LaneCalibration) => boolean;
}

const HEADINGS: Record<keyof FrontEndCodes, string> = {
  forwardGain: 'Gain',
  leftGain: 'CTXC left',
  rightGain: 'CTXC right',
  ctleResistor: 'CTLE R',
  ctleCapacitor: 'CTLE C',
  ctleNegativeC: 'Negative C',
};

const hasCtxc = (calibration: LaneCalibration): boolean => ctxcBranches(calibration).length > 0;
const hasDfxc = (calibration: LaneCalibration): boolean => dfxcSources(calibration).length > 0;

/** Aprile, 7.2. The DFXC feeds on other lanes' decisions, so every lane has its first stage first. */
const STAGES: Step[][] = [
  [
    { title: 'latch offsets', run: trimOffsets },
    { title: 'timing', run: findTiming },
    { title: 'CTLE and DFE', run: sweepCtle },
    { title: 'CTXC', run: sweepCtxc, applies: hasCtxc },
    { title: 'forward path again', run: repeatForwardPath, applies: hasCtxc },
  ],
  [
    { title: 'DFXC', run: adaptDfxc, applies: hasDfxc },
    { title: 'last trim', run: trimTogether, applies: (each) => hasCtxc(each) || hasDfxc(each) },
  ],
];

export const calibrate = defineProcedure({
  ...RECEIVER_PROCEDURE,
  needsBoard: true,
  name: 'serdes.calibrate',
  title: 'Receiver calibration',
  summary:
    'Tune the offsets, timing, CTLE, DFE, CTXC and DFXC of a lane, and save them as a profile.',
  metrics: { eyeWidthUi: 'UI', phase: '', roundTrips: '', benchTimeS: 's' },
  parameters: z.object({
    lane: text({
      label: 'Lanes',
      help: 'A lane from 0, a list such as 2-4, or all; the middle one unless given.',
      placeholder: 'lane|all',
    }).optional(),
    cancel: cancelParameter,
    aggressors: aggressorsParameter,
    ber: berParameter(
      'The ratio at which the width is given; below 1e-9 it is extrapolated.',
    ).default(1e-12),
    out: file(
      'outputFile',
      YAML_EXTENSIONS,
      { label: 'Profile', help: 'Where to save the settings.' },
      checkProfilePath,
    ).optional(),
  }),

  check({ lane }, { map }) {
    if (lane !== undefined) lanesNamed(lane, new ReceiverDriver(map));
  },

  async run(context, parameters) {
    const { chip } = context.board;
    const driver = new ReceiverDriver(context.map);
    const calibrations = lanesNamed(
      parameters.lane ?? `${context.board.usualLane ?? driver.middleLane}`,
      driver,
    ).map((index): LaneCalibration => {
      const lane = new Lane(driver, index, chip, 'calibration', context.signal);
      return {
        lane,
        tuner: new Tuner(lane),
        aggressors: aggressorsOf(driver, index, parameters.aggressors),
        ...cancellersOf(parameters.cancel),
        show: (figure) =>
          context.report({ figures: [{ ...figure, title: `Lane ${index}: ${figure.title}` }] }),
        warn: context.warn,
      };
    });
    const cost = meter(
      chip,
      calibrations.map(({ lane }) => lane),
    );
    const before = await readSettings(chip);

    const { values, checks } = await restoreAfter(
      chip,
      before,
      () => calibrateAll(context, calibrations, parameters.ber),
      (result) => result.values,
    );
    const profile = { values, simulated: chip.bridge.identity.virtual };
    writeProfile(context.output('profile', 'profile.yaml'), profile, context.map);
    if (parameters.out) writeProfile(context.output('out', parameters.out), profile, context.map);

    calibrations.flatMap(({ lane }) => railWarnings(lane, values)).forEach(context.warn);
    const phase = values[driver.phase.name];
    const margins = checks.map((check) =>
      marginAt(check, phase - driver.phase.minimum, driver.phasesPerUi),
    );
    calibrations.forEach(({ lane }, index) => {
      if (!checks[index].width.value || margins[index] >= 0) return;
      context.warn(`The phase that the lanes share lies outside the eye of lane ${lane.index}.`);
    });
    context.report({
      metrics: { eyeWidthUi: narrowest(checks), phase: metric('Phase code', phase), ...cost() },
      details: {
        lanes: calibrations.map(({ lane }, index) => ({
          lane: lane.index,
          eyeWidthUi: checks[index].width.value,
        })),
        values,
      },
      figures: [summaryTable(calibrations, checks, values, parameters.ber)],
    });
  },
});

function lanesNamed(typed: string, driver: ReceiverDriver): number[] {
  if (typed.trim().toLowerCase() === 'all') return driver.lanes;
  const lanes = parseIndexList(typed, { noun: 'lane', first: 0, last: driver.lanes.length - 1 });
  if (lanes.length === 0) throw inputError('bad-list', 'No lane is named; give one, or all.');
  return [...new Set(lanes)];
}

async function calibrateAll(
  context: BoardContext,
  calibrations: LaneCalibration[],
  ber: number,
): Promise<{ values: FieldValues; checks: Check[] }> {
  const checks: Check[] = [];
  const check: Step = {
    title: 'bathtub',
    run: async (each) => void checks.push(await checkEye(each, ber)),
  };
  const work = [...STAGES, [check]].flatMap((stage) =>
    calibrations.flatMap((calibration) =>
      stage
        .filter(({ applies }) => applies?.(calibration) ?? true)
        .map((step) => ({ ...step, calibration })),
    ),
  );
  for (const [done, { title, run, calibration }] of work.entries()) {
    context.progress(`Lane ${calibration.lane.index}: ${title}`, done / work.length);
    await run(calibration);
  }

  const { driver } = calibrations[0].lane;
  const open = checks.filter(({ width }) => width.value);
  const leastMargin = (phase: number): number =>
    Math.min(
      ...(open.length > 0 ? open : checks).map((each) => marginAt(each, phase, driver.phasesPerUi)),
    );
  const [phase] = Array.from({ length: driver.phasesPerUi }, (_, code) => code).sort(
    (a, b) => leastMargin(b) - leastMargin(a),
  );
  const values = driver.phaseValue(phase);
  for (const { tuner } of calibrations) Object.assign(values, tuner.settings());
  return { values, checks };
}

/** How far inside a lane's eye a phase lies, in UI. */
function marginAt({ width, centre }: Check, phase: number, phasesPerUi: number): number {
  const turns = (phase - centre) / phasesPerUi;
  return (width.value ?? 0) / 2 - Math.abs(turns - Math.round(turns));
}

function narrowest(checks: readonly Check[]): Metric {
  const [{ width }] = [...checks].sort((a, b) => (a.width.value ?? -1) - (b.width.value ?? -1));
  return checks.length > 1 ? { ...width, label: `${width.label}, narrowest lane` } : width;
}

function summaryTable(
  calibrations: LaneCalibration[],
  checks: Check[],
  values: FieldValues,
  ber: number,
): TableFigure {
  const roles = FRONT_END_ROLES.filter((role) => calibrations.every(({ lane }) => lane.has(role)));
  return {
    kind: 'table',
    title: 'Lanes',
    columns: ['Lane', ...roles.map((role) => HEADINGS[role]), `Eye width at ${formatRatio(ber)}`],
    rows: calibrations.map(({ lane }, index) => [
      lane.index,
      ...roles.map((role) => values[lane.field(role).name]),
      formatMetric(checks[index].width),
    ]),
  };
}
