import type { TableFigure } from '../contract/figure';
import { count } from '../text/phrases';
import { formatHex } from '../text/quantity';
import { formatBitRange } from './bits';
import type { FieldCodes, RegisterMap } from './map';
import { describeCode } from './values';

/** Past this, a report would be mostly pages of fields that nobody has touched. */
const MOST_FIELDS_LISTED = 300;

/** A run's registers as they ended, with the earlier value wherever the run changed one. */
export function snapshotTable(
  { before, after }: { before: FieldCodes; after?: FieldCodes },
  map: RegisterMap | undefined,
): TableFigure {
  const fields = new Map(map?.fields.map((field) => [field.name, field]));
  const all = Object.entries(after ?? before);
  const listed = all.filter(
    ([name, code]) =>
      all.length <= MOST_FIELDS_LISTED || code !== fields.get(name)?.reset || code !== before[name],
  );
  const title = after
    ? 'Registers after the run'
    : 'Registers before the run (they could not be read after it)';
  const hidden = all.length - listed.length;
  return {
    kind: 'table',
    title: hidden > 0 ? `${title}, but for ${count(hidden, 'field')} at reset` : title,
    columns: ['Field', 'Address', 'Bits', 'Value', 'Meaning', 'Before, if changed', 'Reset'],
    rows: listed.map(([name, code]) => {
      const field = fields.get(name);
      return [
        name,
        field ? formatHex(field.address, 16) : null,
        field ? formatBitRange(field) : null,
        code,
        field ? describeCode(field, code) : null,
        before[name] === code ? '' : (before[name] ?? null),
        field?.reset ?? null,
      ];
    }),
  };
}
