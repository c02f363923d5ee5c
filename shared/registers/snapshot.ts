import type { TableFigure } from '../contract/figure';
import { formatHex } from '../text/quantity';
import { formatBitRange } from './bits';
import type { FieldValues, RegisterMap } from './map';
import { describeCode } from './values';

/** A run's registers as they ended, with the earlier value wherever the run changed one. */
export function snapshotTable(
  { before, after }: { before: FieldValues; after?: FieldValues },
  map: RegisterMap | undefined,
): TableFigure {
  const fields = new Map(map?.fields.map((field) => [field.name, field]));
  return {
    kind: 'table',
    title: after
      ? 'Registers after the run'
      : 'Registers before the run (they could not be read after it)',
    columns: ['Field', 'Address', 'Bits', 'Value', 'Meaning', 'Before, if changed', 'Reset'],
    rows: Object.entries(after ?? before).map(([name, code]) => {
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
