// What a lane's amplitude latch and correlator show.
import { benchError, inputError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import type { FieldValues } from '@shared/registers/map';
import type { Step } from '../chip';
import type { Lane } from './lane';

/** A million bits take 150 µs, and give a correlation to ±0.0014. */
const BLOCK_EXPONENT = 20;

export interface Question {
  /** Written first. */
  values?: FieldValues;
  /** Whose decisions to correlate with; by default the lane's own. */
  fromLane?: number;
  /** How many postcursors to read. */
  postcursors?: number;
}

export interface Answer {
  /** The share of bits that each latch took for a 1. */
  dataOnes: number;
  amplitudeOnes: number;
  /**
   * From −1 to 1, for the cursor and then each postcursor: amplitude latch against the decisions of
   * `fromLane`, at the bits that this lane took for a 1.
   */
  correlations: number[];
}

/** The usual block, or the longest that the lane can time and count. */
function blockExponent(lane: Lane): number {
  const { name, minimum, maximum } = lane.field('correlatorLength');
  const counters = (['dataOnes', 'amplitudeOnes', 'correlation0'] as const).map((role) =>
    lane.field(role),
  );
  const longest = Math.min(
    maximum,
    ...counters.map((field) => Math.floor(Math.log2(field.maximum))),
  );
  if (longest >= minimum) return Math.max(minimum, Math.min(BLOCK_EXPONENT, longest));
  throw inputError(
    'bad-map',
    `The shortest block of ${name} would overflow its counters; correct the map.`,
  );
}

/** One block for each question, in as few round trips as fit. `settings` are written on the way. */
export async function correlate(
  lane: Lane,
  questions: readonly Question[],
  settings: FieldValues = {},
): Promise<Answer[]> {
  const [done, dataOnes, amplitudeOnes] = (
    ['correlatorDone', 'dataOnes', 'amplitudeOnes'] as const
  ).map((role) => lane.field(role).name);
  const countersOf = ({ postcursors = 0 }: Question): string[] =>
    indices(postcursors + 1).map((delay) => lane.field(`correlation${delay}`).name);

  const exponent = blockExponent(lane);
  const blockBits = 2 ** exponent;
  await lane.change(lane.values({ correlatorLength: exponent }));
  // With no choice of lane, a correlator sees its own.
  let source = lane.has('correlatorLane')
    ? lane.written[lane.field('correlatorLane').name]
    : lane.index;
  const steps = questions.flatMap((question, index): Step[] => {
    const { fromLane = lane.index } = question;
    const values = { ...(index === 0 && settings), ...question.values };
    const choice = fromLane === source ? {} : { correlatorLane: (source = fromLane) };
    return [
      { write: values },
      { write: lane.values({ ...choice, correlatorStart: 1 }) },
      lane.waitFor(blockBits),
      { read: [done, dataOnes, amplitudeOnes, ...countersOf(question), ...Object.keys(values)] },
    ];
  });
  return (await lane.run(steps)).map((read, index) => {
    if (read[done] === 0) {
      throw benchError(
        'correlator-fault',
        `The correlator of lane ${lane.index} did not finish its block; check the lane's clock.`,
      );
    }
    return {
      dataOnes: read[dataOnes] / blockBits,
      amplitudeOnes: read[amplitudeOnes] / blockBits,
      correlations: countersOf(questions[index]).map((name) =>
        read[dataOnes] > 0 ? (2 * read[name]) / read[dataOnes] - 1 : 0,
      ),
    };
  });
}
