import type { ReactElement } from 'react';
import { bitsOfCode, describeParts, partsOf } from '@shared/registers/bits';
import { isSetting, type AnyField, type FieldCodes, type RegisterMap } from '@shared/registers/map';
import { describeRange, formatCode } from '@shared/registers/values';
import { formatHex } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Group } from '../../controls/layout';
import { writeFields } from '../../state/actions';
import { useIsBusy } from '../../state/bench';
import { RegisterBits } from './RegisterBits';

const ACCESS_WORDS: Record<AnyField['access'], string> = {
  rw: 'Read and write',
  ro: 'Read-only',
  wo: 'Write-only',
  w1c: 'Write 1 to clear',
  'self-clearing': 'Self-clearing',
};

export function FieldDetail({
  map,
  field,
  values,
}: {
  map: RegisterMap;
  field: AnyField;
  values: FieldCodes;
}): ReactElement {
  const isBusy = useIsBusy();
  const code = values[field.name];
  const isSpread = partsOf(field).length > 1;
  const facts: [string, string | false | undefined][] = [
    [
      'Value',
      isSpread && code !== undefined && formatHex(bitsOfCode(field, code), field.widthBits),
    ],
    ['Bits', isSpread && describeParts(field).join('\n')],
    ['Access', ACCESS_WORDS[field.access]],
    ['Values', describeRange(field)],
    ['Reset', formatCode(field, field.reset)],
    ['Role', field.role],
  ];
  return (
    <>
      <Group title="Field">
        <b className="mono">{field.name}</b>
        <p>{field.description}</p>
        <dl className="facts">
          {facts.map(
            ([name, text]) => text && [<dt key={name}>{name}</dt>, <dd key="text">{text}</dd>],
          )}
        </dl>
        {isSetting(field) && (
          <Button
            disabled={isBusy || values[field.name] === field.reset}
            onClick={() => writeFields({ [field.name]: field.reset })}
          >
            Write the reset value
          </Button>
        )}
        <p className="hint">Type 16, 0x10, 0b10000 or a value with its unit, then Enter.</p>
      </Group>
      <RegisterBits key={field.name} map={map} field={field} values={values} />
    </>
  );
}
