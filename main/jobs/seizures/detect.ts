import { metric, noMetric, type Findings } from '@shared/contract/findings';
import { inputError, withPlace } from '@shared/errors';
import { readStreamLog } from '@shared/formats/streamLog';
import { indices } from '@shared/math/arrays';
import { WINDOW_SAMPLES } from '@shared/neural/cht';
import { codecOf } from '@shared/neural/schemes';
import { alarmsOf, type ScoreTrack } from '@shared/neural/seizure/alarms';
import type { Detector } from '@shared/neural/seizure/detector';
import { inputsOf } from '@shared/neural/seizure/electrodes';
import { scoreFigure, type ScoredStretch } from '@shared/neural/seizure/figures';
import { StreamDetector } from '@shared/neural/seizure/streamDetector';
import { scoreRecording } from '@shared/neural/seizure/track';
import { count } from '@shared/text/phrases';
import { FileSource } from '../../files/read';
import { withRecording } from '../../files/recordings';
import { writeInPieces } from '../../files/write';

const ROWS_A_PIECE = 4096;

interface DetectionRequest {
  path: string;
  detector: Detector;
}

interface Detection extends ScoredStretch {
  rateHz: number;
  simulated: boolean;
  warnings: string[];
}

function detect(
  { path, detector }: DetectionRequest,
  onProgress: (fraction: number) => void,
): Detection {
  const { trees, rule, sampleRateHz } = detector;
  return withRecording(path, (recording) => {
    const { durationS, simulated, warnings } = recording.info;
    const channels = withPlace(path, () => inputsOf(detector, { name: 'it', ...recording.info }));
    const [track] = scoreRecording(
      recording,
      channels,
      [{ chosen: indices(channels.length), channels, trees }],
      rule.smoothingS,
      (index) => onProgress((index * WINDOW_SAMPLES) / (durationS * sampleRateHz)),
    );
    if (track.smoothed.every(Number.isNaN)) {
      throw inputError(
        'too-short',
        `${path} has no stretch as long as the ${rule.smoothingS} s that the detector averages over; choose a longer recording.`,
      );
    }
    const decoded = channels.filter(
      ({ fileChannel }) => recording.info.channels[fileChannel].isReconstruction,
    ).length;
    return {
      durationS,
      track,
      simulated,
      threshold: rule.threshold,
      falseAlarmsS: [],
      seizures: [],
      rateHz: recording.info.channels[channels[0].fileChannel].rateHz,
      alarmsS: alarmsOf(track, rule),
      warnings:
        decoded > 0
          ? [
              ...warnings,
              `${count(decoded, 'channel')} went through compression, so the scores hold only if the detector's rows were sent.`,
            ]
          : warnings,
    };
  });
}

export function detectInFile(
  request: DetectionRequest & { scoresPath: string },
  onProgress: (fraction: number) => void,
): { findings: Findings; simulated: boolean; warnings: string[] } {
  const detection = detect(request, onProgress);
  const { track, alarmsS, simulated, warnings } = detection;
  writeScores(request.scoresPath, track, alarmsS);
  const findings = {
    metrics: {
      alarms: metric('Alarms', alarmsS.length),
      windows: metric('Windows scored', track.scores.length),
    },
    details: { alarmsS },
    figures: [scoreFigure('Score and alarms', [detection])],
  };
  return { findings, simulated, warnings };
}

function writeScores(
  path: string,
  { endsS, scores, smoothed }: ScoreTrack,
  alarmsS: readonly number[],
): void {
  const alarms = new Set(alarmsS);
  const cell = (score: number): string =>
    Number.isNaN(score) ? '' : `${Number(score.toPrecision(7))}`;
  writeInPieces(path, (write) => {
    write('end_s,score,mean_score,alarm\r\n');
    for (let first = 0; first < scores.length; first += ROWS_A_PIECE) {
      const rows = Array.from(
        endsS.subarray(first, first + ROWS_A_PIECE),
        (endS, at) =>
          `${Number(endS.toFixed(6))},${cell(scores[first + at])},${cell(smoothed[first + at])},${Number(alarms.has(endS))}\r\n`,
      );
      write(rows.join(''));
    }
  });
}

/** Scores the coefficients that a board sent, and holds them against the scores of the file. */
export function detectInPlayback(
  request: DetectionRequest & { streamPath: string },
  onProgress: (fraction: number) => void,
): Findings {
  const offline = detect(request, onProgress);
  const { endsS, scores } = offline.track;
  const windowS = WINDOW_SAMPLES / offline.rateHz;
  const detector = new StreamDetector(request.detector, windowS);
  const smoothed = new Float32Array(scores.length).fill(NaN);
  const alarmsS: number[] = [];
  let [compared, mismatched] = [0, 0];
  const source = new FileSource(request.streamPath);
  try {
    const log = readStreamLog(source);
    const codec = codecOf(log.header.configuration);
    for (const { counter, data } of log.windows()) {
      const afterBreak = endsS[counter] - endsS[counter - 1] > windowS * (1 + 0.5 / WINDOW_SAMPLES);
      const alarmS = detector.add(counter, codec.unpack(data)!, endsS[counter], afterBreak);
      if (alarmS !== undefined) alarmsS.push(alarmS);
      smoothed[counter] = detector.meanScore ?? NaN;
      compared++;
      if (detector.score !== scores[counter]) mismatched++;
    }
  } finally {
    source.close();
  }
  const label = 'Scores that differ from the offline model';
  return {
    metrics: {
      alarms:
        compared > 0
          ? metric('Alarms', alarmsS.length)
          : noMetric('Alarms', '', 'no window arrived'),
      mismatchedScores:
        compared > 0 ? metric(label, mismatched) : noMetric(label, '', 'no window arrived'),
    },
    details: { alarmsS, offlineAlarmsS: offline.alarmsS },
    figures: [
      scoreFigure("Score and alarms from the board's coefficients", [
        { ...offline, alarmsS, track: { endsS, scores, smoothed } },
      ]),
    ],
    failures:
      mismatched > 0
        ? [`The score differs from the offline model's in ${count(mismatched, 'window')}.`]
        : [],
  };
}
