import type { ReactElement } from 'react';
import type { Settings } from '@shared/contract/settings';
import { bitsOfCode, formatBitRange } from '@shared/registers/bits';
import { toBigInt, type Code } from '@shared/registers/code';
import { isReadable, type AnyField } from '@shared/registers/map';
import { describeCode, enumName, parseFieldValue } from '@shared/registers/values';
import { formatHex } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { TypedInput } from '../../controls/TypedInput';
import { engine } from '../../host/host';
import { writeFields } from '../../state/actions';
import { useIsBusy } from '../../state/bench';
import { attempt } from '../../state/notices';
import { useSettings } from '../../state/settings';

interface FieldRowProps {
  field: AnyField;
  /** Unknown for a write-only field that has not been written. */
  code: Code | undefined;
  referenceCode: Code | undefined;
  differs: boolean;
  isSelected: boolean;
  onSelect: () => void;
}

function inRadix(field: AnyField, code: Code | undefined, radix: Settings['radix']): string {
  if (code === undefined) return '';
  const bits = bitsOfCode(field, code);
  if (radix === 'binary') return `0b${bits.toString(2).padStart(field.widthBits, '0')}`;
  return radix === 'hexadecimal' ? formatHex(bits, field.widthBits) : String(toBigInt(code));
}

export function FieldRow({
  field,
  code,
  referenceCode,
  differs,
  isSelected,
  onSelect,
}: FieldRowProps): ReactElement {
  const radix = useSettings((settings) => settings.radix);
  const isBusy = useIsBusy();
  return (
    <div
      className={isSelected ? 'field-row selected' : 'field-row'}
      data-field={field.name}
      onClick={onSelect}
      onFocus={onSelect}
    >
      <span>{differs && <span className="changed-dot" role="img" aria-label="differs" />}</span>
      <span className="mono clipped" title={field.description}>
        {field.name}
      </span>
      <span className="mono faint">{formatHex(field.address, 16)}</span>
      <span className="mono faint">{formatBitRange(field)}</span>
      <span className="faint clipped">{field.access}</span>
      <FieldEditor field={field} code={code} text={inRadix(field, code, radix)} />
      <span className="clipped">
        {field.isReadOnRequest && isReadable(field) && (
          <Button
            title="Reading this register has a side effect"
            disabled={isBusy}
            onClick={() => attempt(() => engine.readRegister(field.address))}
          >
            Read
          </Button>
        )}{' '}
        {code !== undefined && !field.enums && describeCode(field, code)}
      </span>
      <span className={differs ? 'mono clipped differing' : 'mono clipped faint'}>
        {(referenceCode !== undefined && enumName(field, referenceCode)) ||
          inRadix(field, referenceCode, radix)}
      </span>
    </div>
  );
}

function FieldEditor({
  field,
  code,
  text,
}: {
  field: AnyField;
  code: Code | undefined;
  text: string;
}): ReactElement {
  const disabled = useIsBusy();
  const { name, access, enums, widthBits } = field;
  const write = (value: Code): Promise<boolean> => writeFields({ [name]: value });

  if (access === 'ro')
    return (
      <span className="mono value">
        <span className="clipped">{(code !== undefined && enumName(field, code)) || text}</span>
      </span>
    );
  if (access === 'w1c' || (access === 'self-clearing' && widthBits === 1)) {
    const isFlag = access === 'w1c';
    return (
      <span className="mono value">
        <span className="clipped">{text}</span>
        <Button disabled={disabled || (isFlag && !code)} onClick={() => write(isFlag ? code! : 1)}>
          {isFlag ? 'Clear' : 'Trigger'}
        </Button>
      </span>
    );
  }
  if (!enums) {
    return (
      <TypedInput
        label={name}
        text={text}
        parse={(typed) => parseFieldValue(field, typed)}
        onCommit={write}
        disabled={disabled}
      />
    );
  }
  return (
    <select
      aria-label={name}
      value={code ?? ''}
      disabled={disabled}
      onChange={(event) =>
        void write(Object.values(enums).find((value) => String(value) === event.target.value)!)
      }
    >
      {(code === undefined || !enumName(field, code)) && <option value={code ?? ''}>{text}</option>}
      {Object.entries(enums).map(([label, value]) => (
        <option key={label} value={value}>{`${label} (${value})`}</option>
      ))}
    </select>
  );
}
