// Drives a scan on a board.
import { indices, modulo } from '@shared/math/arrays';
import { addCounts } from '@shared/serdes/counts';
import type { ScanGrid, Visit } from '@shared/serdes/scanGrid';
import { countAtEach, countUntil, LONGEST_WAIT_S, type Dwell } from '../../chips/receiver/checker';
import { enumCode } from '../../chips/receiver/driver';
import type { Lane } from '../../chips/receiver/lane';

/** A few round trips' worth, so that points appear as they are measured. */
const MOST_VISITS_AT_ONCE = 48;

/** Column n is phase n. With `thresholds`, the codes of the rows, it is the amplitude latch's eye. */
export async function runScan(
  lane: Lane,
  grid: ScanGrid,
  { thresholds, onCounts }: { thresholds?: number[]; onCounts?: () => void } = {},
): Promise<void> {
  const { driver } = lane;
  const source = thresholds
    ? lane.field('checkerSource')
    : driver.findField(lane.index, 'checkerSource');
  if (source)
    await lane.change({ [source.name]: enumCode(source, thresholds ? 'amplitude' : 'data') });
  const dwellOf = ({ row, column, bits }: Visit): Dwell => ({
    values: {
      ...driver.phaseValue(column),
      ...(thresholds && lane.values({ threshold: thresholds[row] })),
    },
    bits,
  });

  const longestBits = LONGEST_WAIT_S * driver.bitRateHz;
  for (let visits = grid.nextVisits(); visits.length > 0; visits = grid.nextVisits()) {
    for (const group of groupsOf(visits, longestBits)) {
      const [{ row, column, bits }] = group;
      if (bits > longestBits) {
        const before = grid.counts[row][column];
        await countUntil(lane, dwellOf(group[0]), (count) => {
          const total = (grid.counts[row][column] = addCounts(before, count));
          onCounts?.();
          return grid.isSettled(total);
        });
      } else {
        const counts = await countAtEach(lane, group.map(dwellOf));
        group.forEach((visit, index) => {
          const line = grid.counts[visit.row];
          line[visit.column] = addCounts(line[visit.column], counts[index]);
        });
        onCounts?.();
      }
    }
  }
}

function groupsOf(visits: readonly Visit[], mostBits: number): Visit[][] {
  const groups: Visit[][] = [];
  let bits = Infinity;
  for (const visit of visits) {
    bits += visit.bits;
    if (bits > mostBits || groups.at(-1)!.length === MOST_VISITS_AT_ONCE) {
      groups.push([]);
      bits = visit.bits;
    }
    groups.at(-1)!.push(visit);
  }
  return groups;
}

/**
 * The phase of each column as steps from `samplingPhase`, starting at the worst one, so that the
 * eye lies whole in the middle.
 */
export function unwrappedColumns(
  grid: ScanGrid,
  samplingPhase: number,
): { column: number; steps: number }[] {
  const first = grid.worstColumn() ?? modulo(samplingPhase - (grid.columns >> 1), grid.columns);
  const firstSteps = 0 - modulo(samplingPhase - first, grid.columns);
  return indices(grid.columns).map((index) => ({
    column: (first + index) % grid.columns,
    steps: firstSteps + index,
  }));
}
