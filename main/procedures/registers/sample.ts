import { z } from 'zod';
import { inputError } from '@shared/errors';
import {
  fieldsMatching,
  isPolled,
  isReadable,
  type AnyField,
  type RegisterMap,
} from '@shared/registers/map';
import { physicalValue } from '@shared/registers/values';
import { quantity, text } from '../parameters';
import { defineProcedure, metric } from '../procedure';

function fieldsOf(map: RegisterMap, typed: string): AnyField[] {
  const fields = typed
    .split(/[\s,]+/)
    .filter(Boolean)
    .flatMap((pattern) =>
      fieldsMatching(map, pattern).filter((field) => isPolled(field) || !pattern.includes('*')),
    );
  const odd = fields.find((field) => !isReadable(field) || typeof field.maximum !== 'number');
  if (!odd && fields.length > 0) return fields;
  throw inputError(
    'bad-parameter',
    `${odd?.name ?? typed} cannot be read as a number; name other fields.`,
  );
}

export const sampleFields = defineProcedure({
  name: 'reg.sample',
  title: 'Field values',
  summary: 'Read fields as metrics, in their physical units, for a sweep or the limits of a plan.',
  needsBoard: true,
  metrics: {},
  parameters: z.object({
    fields: text({
      label: 'Fields',
      help: 'Names between commas, in which * stands for any text.',
      positional: true,
    }),
    wait: quantity('s', [0, 3600], {
      label: 'Wait first',
      help: 'Timed by the board.',
      placeholder: 'time',
    }).default(0),
  }),

  check: ({ fields }, { map }) => void fieldsOf(map, fields),

  metricsFor: ({ fields }, map) =>
    Object.fromEntries(
      fieldsOf(map, fields).map(({ name, physical }) => [name, physical?.unit ?? '']),
    ),

  async run({ map, board, report }, { fields: typed, wait }) {
    const fields = fieldsOf(map, typed);
    const [codes] = await board.chip.sequence(
      [{ waitUs: 1e6 * wait }, { read: fields.map(({ name }) => name) }],
      'reg.sample',
    );
    const metricOf = (field: AnyField): ReturnType<typeof metric> =>
      metric(
        field.name,
        physicalValue(field, codes[field.name]) ?? codes[field.name],
        field.physical?.unit,
      );
    report({ metrics: Object.fromEntries(fields.map((field) => [field.name, metricOf(field)])) });
  },
});
