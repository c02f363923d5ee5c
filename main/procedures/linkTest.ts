import { z } from 'zod';
import { indices, extent } from '@shared/math/arrays';
import { median } from '@shared/math/median';
import type { Operation } from '@shared/protocol/messages';
import { isPolled } from '@shared/registers/map';
import { linkHints } from '../link/hints';
import { wholeNumber } from './parameters';
import { defineProcedure, metric } from './procedure';

const READS_A_REQUEST = 16;

export const linkTest = defineProcedure({
  name: 'link.test',
  title: 'Link test',
  summary: 'Time round trips and count errors, with reads alone.',
  needsBoard: true,
  metrics: { roundTripS: 's', longestRoundTripS: 's', retries: '', damagedFrames: '' },
  parameters: z.object({
    requests: wholeNumber([1, 10_000], {
      label: 'Requests',
      help: `Each reads up to ${READS_A_REQUEST} registers.`,
    }).default(200),
  }),

  async run(
    {
      map,
      board: {
        chip: { bridge },
      },
      signal,
      progress,
      warn,
      report,
    },
    { requests },
  ) {
    const addresses = [...new Set(map.fields.filter(isPolled).map(({ address }) => address))].slice(
      0,
      READS_A_REQUEST,
    );
    const operations: Operation[] = [
      ...addresses.map((address) => ({ kind: 'read' as const, address })),
      { kind: 'wait', durationUs: 0 },
    ];
    const before = { ...bridge.statistics };
    const timesS: number[] = [];
    for (const done of indices(requests)) {
      signal.throwIfAborted();
      progress('Reading', done / requests);
      const startedAtMs = performance.now();
      await bridge.execute(operations);
      timesS.push((performance.now() - startedAtMs) / 1000);
    }
    const added = (key: keyof typeof before): number => bridge.statistics[key] - before[key];
    const [retries, damagedFrames] = [added('retries'), added('damagedFrames')];
    linkHints(
      bridge.baud,
      { ...before, roundTrips: added('roundTrips'), retries, damagedFrames },
      bridge.traffic.roundTrips,
    ).forEach(warn);
    report({
      metrics: {
        roundTripS: metric('Time for a request, median', median(timesS), 's'),
        longestRoundTripS: metric('The longest', extent(timesS)![1], 's'),
        retries: metric('Repeated requests', retries),
        damagedFrames: metric('Damaged replies', damagedFrames),
      },
      figures: [
        {
          kind: 'line',
          title: 'Time for each request',
          x: { label: 'Request', unit: '' },
          y: { label: 'Time', unit: 's', scale: 'log' },
          series: [{ label: 'Time', style: 'points', x: indices(requests), y: timesS }],
        },
      ],
    });
  },
});
