import type { Findings } from '@shared/contract/findings';
import { withPlace } from '@shared/errors';
import { writeCsv } from '@shared/formats/csv';
import { averageEpochs, type AverageRequest, type Averages } from '@shared/neural/evoked/average';
import { averageRows, evokedFindings } from '@shared/neural/evoked/findings';
import { withRecording } from '../files/recordings';
import { writeInPieces } from '../files/write';

export function averageRecording(
  { path, ...request }: AverageRequest & { path: string },
  onProgress: (fraction: number) => void,
): Averages & { simulated: boolean } {
  return withRecording(path, (recording) => ({
    ...withPlace(path, () => averageEpochs(recording, request, onProgress)),
    simulated: recording.info.simulated,
  }));
}

/** Also writes the averages as CSV. */
export function describeAverages(request: {
  averages: Averages;
  peakFromS: number;
  csvPath: string;
}): Findings {
  writeInPieces(request.csvPath, (write) => {
    let isFirst = true;
    for (const row of averageRows(request.averages)) {
      // Only the first line keeps the byte-order mark.
      write(writeCsv([row]).slice(isFirst ? 0 : 1));
      isFirst = false;
    }
  });
  return evokedFindings(request.averages, request.peakFromS);
}
