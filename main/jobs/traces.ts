import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { OpenedRecording, TraceRequest } from '@shared/contract/api';
import type { Trace, TracesFigure } from '@shared/contract/figure';
import { inputError } from '@shared/errors';
import { planBuckets, thinEvents, traceOf, type Buckets } from '@shared/figures/traces';
import {
  GAP_ANNOTATION,
  spansOverlapping,
  unbrokenRuns,
  type Recording,
} from '@shared/formats/recording';
import { pathOfRecording } from '@shared/formats/recordings/facts';
import { Envelope } from '@shared/math/envelope';
import { regularFileBytes } from '../files/read';
import {
  filesOfRecording,
  openRecording,
  streamPathOf,
  type RecordingFile,
} from '../files/recordings';

/** Wide views come from an overview of this many buckets, so that a long file is read only once. */
const OVERVIEW_BUCKETS = 2 ** 17;
const FINEST_OVERVIEW_SAMPLES = 64;
const MOST_OVERVIEWS = 96;
const PIECE_SAMPLES = 2 ** 15;

interface Viewed {
  name: string;
  paths: string[];
  version: string;
  recording: RecordingFile;
  overviews: Map<number, Envelope>;
}

/** The file on view, kept between calls while the user zooms and pans. */
let viewed: Viewed | undefined;

function versionOf(name: string, paths: string[]): string {
  return [
    name,
    ...paths.map((path) => `${regularFileBytes(path)} ${statSync(path).mtimeMs}`),
  ].join();
}

function view(path: string): Viewed {
  const paths = viewed?.name === path ? viewed.paths : filesOfRecording(path);
  const version = versionOf(path, paths);
  if (viewed?.version !== version) {
    const recording = openRecording(path);
    viewed?.recording.close();
    viewed = { name: path, paths, version, recording, overviews: new Map() };
  }
  return viewed;
}

export function describeRecording(path: string): OpenedRecording {
  return { ...view(path).recording.info, path, hasStream: existsSync(streamPathOf(path)) };
}

export function recordingTraces(request: TraceRequest): TracesFigure {
  const { path, startS, endS, columns } = request;
  const source = view(path);
  const { info } = source.recording;
  const channels = [...new Set(request.lanes.flat())];
  if (channels.some((channel) => channel >= info.channels.length)) {
    throw inputError('bad-channels', `${path} has changed; open it again.`);
  }
  const traces = new Map<number, Trace>();
  for (const rateHz of new Set(channels.map((channel) => info.channels[channel].rateHz))) {
    const group = channels.filter((channel) => info.channels[channel].rateHz === rateHz);
    readTraces(source, group, request).forEach((trace, index) => traces.set(group[index], trace));
  }
  const lanes = request.lanes.map((overlaid) => ({
    label: info.channels[overlaid[0]].name,
    unit: info.channels[overlaid[0]].unit,
    traces: overlaid.map((channel) => traces.get(channel)!),
  }));
  const marks = info.annotations
    // Nihon Kohden's stray onsets would hide the text that shares their time.
    .filter(({ text }) => text !== GAP_ANNOTATION && !/^\+\d+\.\d{6}$/.test(text))
    .map(({ onsetS, text }) => ({ timeS: onsetS, text }));
  const traceLabels = request.lanes[0].length > 1 ? ['Original', 'Reconstruction'] : ['Signal'];
  const title = basename(pathOfRecording(path));
  const gaps = spansOverlapping(info.gaps, request);
  return thinEvents(
    { kind: 'traces', title, startS, endS, traceLabels, lanes, marks, gaps },
    columns,
  );
}

/** For channels that share a rate. */
function readTraces(source: Viewed, channels: number[], request: TraceRequest): Trace[] {
  const { recording, overviews } = source;
  const { rateHz } = recording.info.channels[channels[0]];
  const totalSamples = recording.info.durationS * rateHz;
  const grain = Math.max(FINEST_OVERVIEW_SAMPLES, Math.ceil(totalSamples / OVERVIEW_BUCKETS));
  const exact = planBuckets(request, rateHz, request.columns);
  if (exact.samplesPerBucket < grain) {
    return scan(recording, channels, exact).map((read) => traceOf(read, exact.firstSample, rateHz));
  }

  if (overviews.size > MOST_OVERVIEWS) overviews.clear();
  const missing = channels.filter((channel) => !overviews.has(channel));
  if (missing.length > 0) {
    const whole = {
      firstSample: 0,
      samplesPerBucket: grain,
      count: Math.ceil(totalSamples / grain),
    };
    scan(recording, missing, whole).forEach((read, index) => overviews.set(missing[index], read));
  }
  const buckets = planBuckets(request, rateHz, request.columns, grain);
  return channels.map((channel) => {
    const { low, high } = overviews.get(channel)!;
    const envelope = new Envelope(buckets.count, buckets.samplesPerBucket / grain);
    for (const extremes of [low, high]) envelope.add(-buckets.firstSample / grain, extremes);
    const timing = {
      startS: buckets.firstSample / rateHz,
      intervalS: buckets.samplesPerBucket / rateHz,
    };
    return { ...timing, low: envelope.low, high: envelope.high };
  });
}

function scan(recording: Recording, channels: number[], buckets: Buckets): Envelope[] {
  const envelopes = channels.map(() => new Envelope(buckets.count, buckets.samplesPerBucket));
  const endSample = buckets.firstSample + buckets.count * buckets.samplesPerBucket;
  for (const run of unbrokenRuns(recording.info, recording.info.channels[channels[0]].rateHz)) {
    const end = Math.min(endSample, run.firstSample + run.sampleCount);
    for (let at = Math.max(buckets.firstSample, run.firstSample); at < end; at += PIECE_SAMPLES) {
      recording
        .read(channels, at, Math.min(PIECE_SAMPLES, end - at))
        .forEach((samples, index) => envelopes[index].add(at - buckets.firstSample, samples));
    }
  }
  return envelopes;
}
