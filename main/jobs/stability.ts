import { basename } from 'node:path';
import { withPlace } from '@shared/errors';
import type { OpenBand } from '@shared/pll/phaseNoise/typed';
import { stabilityFindings, type StabilityFindings } from '@shared/pll/stability/findings';
import { timeErrorsOf, type RecordOptions } from '@shared/pll/stability/timeError';
import { readTimeRecord } from '../files/phaseNoise';

export interface StabilityRequest extends RecordOptions {
  path: string;
  column?: number;
  band: OpenBand;
}

export function measureStability({
  path,
  column,
  band,
  ...options
}: StabilityRequest): StabilityFindings {
  const readings = readTimeRecord(path, column);
  const record = withPlace(path, () => timeErrorsOf(readings, options));
  return stabilityFindings(record, basename(path), band);
}
