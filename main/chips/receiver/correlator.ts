// What a lane's amplitude latch and correlator show.
import { benchError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import type { FieldValues } from '@shared/registers/map';
import type { Step } from '../chip';
import type { Lane } from './lane';

/** A million bits take 150 µs, and give a correlation to ±0.0014. */
const BLOCK_EXPONENT = 20;
const BLOCK_BITS = 2 ** BLOCK_EXPONENT;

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

  await lane.change(lane.values({ correlatorLength: BLOCK_EXPONENT }));
  let source = lane.written[lane.field('correlatorLane').name];
  const steps = questions.flatMap((question, index): Step[] => {
    const { fromLane = lane.index } = question;
    const values = { ...(index === 0 && settings), ...question.values };
    const choice = fromLane === source ? {} : { correlatorLane: (source = fromLane) };
    return [
      { write: values },
      { write: lane.values({ ...choice, correlatorStart: 1 }) },
      lane.waitFor(BLOCK_BITS),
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
      dataOnes: read[dataOnes] / BLOCK_BITS,
      amplitudeOnes: read[amplitudeOnes] / BLOCK_BITS,
      correlations: countersOf(questions[index]).map((name) =>
        read[dataOnes] > 0 ? (2 * read[name]) / read[dataOnes] - 1 : 0,
      ),
    };
  });
}
