import { basename, isAbsolute } from 'node:path';
import type { Figure } from '@shared/contract/figure';
import type { EyePreview, Prediction } from '@shared/contract/serdesDetails';
import { inputError, withPlace } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { BUNDLE_LANES } from '@shared/serdes/bundle';
import type { FrontEndCodes } from '@shared/serdes/frontEnd';
import { pictureOf } from '@shared/serdes/prediction/eyePicture';
import { barePulses, Link } from '@shared/serdes/prediction/link';
import { pulsesFromSamples } from '@shared/serdes/prediction/pulseTable';
import * as studies from '@shared/serdes/prediction/studies';
import { bestEye, type EyeConditions, type Pulses } from '@shared/serdes/statisticalEye';
import { count } from '@shared/text/phrases';
import { stampOf } from '../files/cache';
import { openLinkChannel } from '../files/channels';
import { readWaveform } from '../files/waveforms';

export interface ChannelSource {
  board: string;
  fext?: string[];
  path?: string;
  lane?: number;
  /** How many lanes away an aggressor may be. */
  reach: number;
  amplitudeV: number;
  hasFrontEnd: boolean;
}

export interface PredictRequest {
  source: ChannelSource | { pulse: string; reach: number };
  rateHz: number;
  conditions: EyeConditions;
  usesCtxc: boolean;
  usesDfxc: boolean;
  /** The others are tuned. */
  codes: Partial<FrontEndCodes>;
}

export interface PredictResult {
  /** Both undefined for a pulse with one sample to a UI. */
  prediction: Prediction | undefined;
  widthUi: number | undefined;
  budget: studies.Budget;
  cases: (studies.Budget & { label: string })[];
  codes: FrontEndCodes | undefined;
  figures: Figure[];
  warnings: string[];
}

type Opened = ({ link: Link } | { pulses: Pulses }) & { title: string; warnings: string[] };

const LARGEST_LIKELY_V = 10;

/** A slider asks again and again about the same files. */
let lastOpened: { key: string; opened: Opened } | undefined;

function open({ source, rateHz }: PredictRequest): Opened {
  const paths = 'pulse' in source ? [source.pulse] : [source.board, ...(source.fext ?? [])];
  const key = JSON.stringify([source, rateHz, paths.filter(isAbsolute).map(stampOf)]);
  if (lastOpened?.key !== key) {
    lastOpened = {
      key,
      opened: 'pulse' in source ? openPulses(source, rateHz) : openLink(source, rateHz),
    };
  }
  return lastOpened.opened;
}

/** The first two aggressors of a file count as the nearest. */
function openPulses(
  { pulse: path, reach }: { pulse: string; reach: number },
  rateHz: number,
): Opened {
  const { channels, intervalS, warnings } = readWaveform(path);
  return withPlace(path, () => {
    if (intervalS === undefined) {
      throw inputError('no-time-base', 'it has no column of time; put the time in seconds first.');
    }
    if (channels[0].samples.some((volts) => volts > LARGEST_LIKELY_V)) {
      warnings.push(
        `The pulse is over ${LARGEST_LIKELY_V} V; if it is in millivolts, put "(mV)" in its headings.`,
      );
    }
    return {
      pulses: pulsesFromSamples(
        channels.slice(0, 1 + 2 * reach).map(({ samples }) => samples),
        intervalS,
        rateHz,
      ),
      title: basename(path),
      warnings,
    };
  });
}

function openLink(source: ChannelSource, rateHz: number): Opened {
  const { bundle, warnings } = openLinkChannel({ ...source, rateHz });
  const { lane = bundle.lane, reach, amplitudeV } = source;
  const aggressors = indices(BUNDLE_LANES).filter(
    (other) => other !== lane && Math.abs(other - lane) <= reach,
  );
  const design = { bundle, lane, aggressors, rateHz, amplitudeV };
  const title = `${bundle.title}, lane ${lane}, ${count(aggressors.length, 'aggressor')}`;
  return {
    ...(source.hasFrontEnd ? { link: new Link(design) } : { pulses: barePulses(design) }),
    title,
    warnings,
  };
}

const NO_CTXC = { leftGain: 0, rightGain: 0 };

interface Tuned {
  pulses: Pulses;
  codes?: FrontEndCodes;
  conditions: EyeConditions;
  /** Jitter and width need to know what lies between the cursors. */
  hasEdges: boolean;
}

function tune(opened: Opened, request: PredictRequest): Tuned {
  const { usesCtxc, usesDfxc } = request;
  const conditions = { ...request.conditions, ...(!usesDfxc && { dfxcTaps: 0 }) };
  if ('link' in opened) {
    const codes = opened.link.tune({ ...request.codes, ...(!usesCtxc && NO_CTXC) }, conditions);
    return { pulses: opened.link.pulses(codes), codes, conditions, hasEdges: true };
  }
  const { pulses } = opened;
  const hasEdges = pulses.stride < pulses.samplesPerUi;
  return { pulses, conditions: hasEdges ? conditions : { ...conditions, jitterUi: 0 }, hasEdges };
}

export function previewEye(request: PredictRequest): EyePreview {
  const opened = open(request);
  const { noiseV, jitterUi, dfeTaps, dfxcTaps } = request.conditions;
  const { pulses, codes, conditions, hasEdges } = tune(opened, request);
  const sampled = bestEye(pulses, conditions);
  const picture = hasEdges ? pictureOf(sampled, conditions) : undefined;
  return {
    marginMv: 1000 * sampled.marginV,
    widthUi: picture?.widthUi,
    codes,
    assumed: { noiseV, jitterS: jitterUi / request.rateHz, dfeTaps, dfxcTaps },
    warnings: opened.warnings,
    figures: [...(picture ? [picture.eye] : []), studies.pulsesFigure(pulses, sampled.position)],
  };
}

export function predictEye(
  request: PredictRequest,
  onProgress: (fraction: number) => void,
): PredictResult {
  const opened = open(request);
  const { pulses, codes, conditions, hasEdges } = tune(opened, request);
  const sampled = bestEye(pulses, conditions);
  const picture = hasEdges ? pictureOf(sampled, conditions) : undefined;
  onProgress(0.25);

  // As in Table 6.2, the cases share one CTLE.
  const { ctleResistor, ctleCapacitor, ctleNegativeC } = codes ?? {};
  const shared = codes ? { ...request.codes, ctleResistor, ctleCapacitor, ctleNegativeC } : {};
  const cases = [false, true].flatMap((usesDfxc) =>
    (codes ? [false, true] : [false]).map((usesCtxc): studies.Case => {
      const each = tune(opened, { ...request, codes: shared, usesCtxc, usesDfxc });
      const label =
        [usesCtxc && 'CTXC', usesDfxc && 'DFXC'].filter(Boolean).join(' and ') || 'None';
      return { label, eye: bestEye(each.pulses, each.conditions) };
    }),
  );
  const budgets = cases.map(({ label, eye }) => ({ label, ...studies.budgetOf(eye, conditions) }));
  const hasCrosstalk = pulses.aggressors.length > 0;
  const figures: Figure[] = [
    ...(picture ? [picture.eye, picture.bathtub] : []),
    studies.budgetTable(budgets, conditions.ber),
    studies.pulsesFigure(pulses, sampled.position),
    ...(hasCrosstalk ? [studies.crosstalkTails(cases, conditions.ber)] : []),
  ];
  if ('link' in opened && codes) {
    onProgress(0.45);
    figures.push(studies.peakingSweep(opened.link, codes, conditions));
    onProgress(0.65);
    if (hasCrosstalk) figures.push(studies.skewStudy(opened.link, codes, conditions));
  }

  const lostJitter = !hasEdges && request.conditions.jitterUi > 0;
  return {
    widthUi: picture?.widthUi,
    prediction: picture && { title: opened.title, ...picture.prediction },
    budget: studies.budgetOf(sampled, conditions),
    cases: budgets,
    codes,
    figures,
    warnings: [
      ...opened.warnings,
      ...(lostJitter
        ? [
            'The pulse has one sample to a UI, which says nothing of its edges, so jitter is left out.',
          ]
        : []),
    ],
  };
}
