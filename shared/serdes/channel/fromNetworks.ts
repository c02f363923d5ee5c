import { inputError, withPlace } from '../../errors';
import type { Network } from '../../formats/touchstone/network';
import { extent } from '../../math/arrays';
import { divide, polar } from '../../math/complex';
import { BUNDLE_LANES, MIDDLE_LANE, type Bundle, type Response } from '../bundle';
import { neighboursOf, type Aggressor, type Channel } from './channel';
import { choosePath } from './choosePath';
import {
  checkPorts,
  formatPath,
  isSilent,
  portsOf,
  sweepOf,
  type PortPath,
  type Sweep,
} from './portPath';
import { sampledResponse, type SampledResponse } from './sampledResponse';
import { checkBand, checkThrough } from './sweepChecks';
import { throughStrength } from './throughLines';

export interface NamedNetwork {
  name: string;
  network: Network;
}

/** From the victim to each aggressor's lane: −1, +1, −2, +2, −3, +3, +4. */
const OFFSETS = neighboursOf(MIDDLE_LANE).map((lane) => lane - MIDDLE_LANE);
const PHASE_DELAY_STEPS = 256;

/** `fext` is gone through once, so that each file can be dropped before the next is read. */
export function channelFromNetworks(
  { name, network }: NamedNetwork,
  fext: Iterable<NamedNetwork>,
  given: PortPath | undefined,
  rateHz: number,
): Channel {
  const { lanes, victim, ...choice } = withPlace(name, () => choosePath(network, given));
  const path = lanes[victim];
  const notes = withPlace(name, () => checkBand(network.frequenciesHz, rateHz));
  const sweep = sweepOf(network, path);
  const forward = sampledResponse(sweep);
  withPlace(name, () => checkCarries(forward.response, path, rateHz, choice.warnings));
  if (choice.warnings.length === 0 || throughStrength(sweep) > 0) {
    notes.push(...checkThrough(sweep, forward, rateHz));
  }
  const referenceOhm = portsOf(path).map((port) => network.referenceOhm[port - 1]);
  if (new Set(referenceOhm).size > 1) {
    notes.push(
      `The path's ports have different references (${referenceOhm.join(', ')} Ω), and the figures hold for those terminations.`,
    );
  }
  const warnings = placed(name, [...network.warnings, ...choice.warnings, ...notes]);

  const between = laneResponses(network, lanes, victim, forward);
  const aggressors = neighboursOf(victim, lanes.length).flatMap((lane): Aggressor[] => {
    const response = between(victim, lane);
    const label = `From ${formatPath(lanes[lane])}`;
    return response ? [{ label, response }] : [];
  });
  const ownAggressors = aggressors.length;
  for (const file of fext) {
    const crosstalk = withPlace(file.name, () => readCrosstalk(file, path, forward.delayS, rateHz));
    const [{ response }, bandHz] = [crosstalk, extent(file.network.frequenciesHz)];
    if (response) aggressors.push({ label: file.name, response, bandHz });
    warnings.push(...placed(file.name, crosstalk.warnings));
  }

  const isWhole = lanes.length === BUNDLE_LANES;
  const leftOut = aggressors.slice(isWhole ? ownAggressors : OFFSETS.length);
  if (leftOut.length > 0) {
    warnings.push(
      `The receiver has lanes for ${OFFSETS.length} aggressors, so its eye leaves out ${leftOut.length} more, starting with "${leftOut[0].label}".`,
    );
  }
  const differential = path.from.length === 2;
  const bundle: Bundle = {
    title: `${name}, ${differential ? 'differential' : 'single-ended'} ${formatPath(path)}`,
    lane: isWhole ? victim : MIDDLE_LANE,
    delayS: phaseDelayS(forward, rateHz / 2),
    response: isWhole
      ? between
      : (to, from) =>
          to === from ? forward.response : aggressors[OFFSETS.indexOf(from - to)]?.response,
  };
  const reflectionAt = (end: number[]): Response =>
    sampledResponse(sweepOf(network, { from: end, to: end }), 0).response;
  return {
    bundle,
    warnings,
    aggressors,
    file: {
      path: formatPath(path),
      differential,
      pathFound: !given,
      frequenciesHz: network.frequenciesHz,
      referenceOhm,
      reflections: [reflectionAt(path.from), reflectionAt(path.to)],
    },
  };
}

function placed(name: string, messages: string[]): string[] {
  return messages.map((message) => `${name}: ${message}`);
}

function checkCarries(forward: Response, path: PortPath, rateHz: number, hints: string[]): void {
  const { re, im } = forward(rateHz / 2);
  if (re !== 0 || im !== 0) return;
  const step = hints[0]?.split('; ')[1] ?? 'check the path and the rate.';
  throw inputError(
    'no-through-path',
    `The path ${formatPath(path)} carries nothing at the Nyquist frequency, so its port order is suspicious; ${step}`,
  );
}

function crosstalkResponse(sweep: Sweep, delayS: number): Response | undefined {
  return isSilent(sweep) ? undefined : sampledResponse(sweep, delayS).response;
}

/** From one lane's input to another's output, made when first asked for. */
function laneResponses(
  network: Network,
  lanes: PortPath[],
  victim: number,
  forward: SampledResponse,
): Bundle['response'] {
  const made = new Map<string, Response | undefined>([[`${victim} ${victim}`, forward.response]]);
  return (to, from) => {
    const key = `${to} ${from}`;
    if (!made.has(key) && lanes[to] && lanes[from]) {
      const sweep = sweepOf(network, { from: lanes[from].from, to: lanes[to].to });
      made.set(key, crosstalkResponse(sweep, forward.delayS));
    }
    return made.get(key);
  };
}

function readCrosstalk(
  { network }: NamedNetwork,
  path: PortPath,
  delayS: number,
  rateHz: number,
): { response: Response | undefined; warnings: string[] } {
  checkPorts(network, path);
  const warnings = [...network.warnings, ...checkBand(network.frequenciesHz, rateHz)];
  const sweep = sweepOf(network, path);
  const response = crosstalkResponse(sweep, delayS);
  if (!response) {
    warnings.push(`The path ${formatPath(path)} is zero throughout; check the port order.`);
  } else if (throughStrength(sweep) > 0.5) {
    warnings.push(
      `The path ${formatPath(path)} is a through path here, not crosstalk; check the file and its port order.`,
    );
  }
  return { response, warnings };
}

/** When a clock pattern arrives. Loss makes the low frequencies, which weigh most, arrive later. */
function phaseDelayS({ response, delayS }: SampledResponse, frequencyHz: number): number {
  const residualAt = (hertz: number): ReturnType<Response> =>
    divide(response(hertz), polar(1, -2 * Math.PI * hertz * delayS));
  const stepHz = frequencyHz / PHASE_DELAY_STEPS;
  let phase = 0;
  for (let step = 1; step < PHASE_DELAY_STEPS; step++) {
    const { re, im } = divide(residualAt((step + 1) * stepHz), residualAt(step * stepHz));
    phase += Math.atan2(im, re) || 0;
  }
  return delayS - phase / (2 * Math.PI * (frequencyHz - stepHz));
}
