import type { ReactElement } from 'react';
import { indices } from '@shared/math/arrays';
import { composeWord, extractField, formatBitRange } from '@shared/registers/bits';
import { isSetting, registerAt } from '@shared/registers/map';
import type { Field, FieldValues, RegisterMap } from '@shared/registers/map';
import { describeRange, formatCode } from '@shared/registers/values';
import { formatHex } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Group } from '../../controls/layout';
import { writeFields } from '../../state/actions';
import { useIsBusy } from '../../state/bench';

const ACCESS_WORDS: Record<Field['access'], string> = {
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
  field: Field;
  values: FieldValues;
}): ReactElement {
  const isBusy = useIsBusy();
  const register = registerAt(map, field.address)!;
  const word = composeWord(register, ({ name, reset }) => values[name] ?? reset);
  const ownerOf = (bit: number): Field | undefined =>
    register.fields.find(
      ({ lowestBit, widthBits }) => bit >= lowestBit && bit < lowestBit + widthBits,
    );
  const facts = [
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
      <Group title={`Register ${formatHex(register.address, 16)}`}>
        <span className="mono">{`${register.name} = ${formatHex(word, map.registerBits)}`}</span>
        <div className="bit-grid">
          {indices(map.registerBits)
            .reverse()
            .map((bit) => {
              const owner = ownerOf(bit);
              return (
                <button
                  key={bit}
                  type="button"
                  className={owner === field ? 'own' : undefined}
                  aria-label={`Bit ${bit}`}
                  title={owner ? `${owner.name} [${formatBitRange(owner)}]` : 'Unused'}
                  disabled={isBusy || !owner || !isSetting(owner)}
                  onClick={() =>
                    void writeFields({ [owner!.name]: extractField(owner!, word ^ (1 << bit)) })
                  }
                >
                  <small>{bit}</small>
                  {owner ? (word >>> bit) & 1 : '·'}
                </button>
              );
            })}
        </div>
        <p className="hint">A click flips a bit and writes it.</p>
      </Group>
    </>
  );
}
