import { codesOf, quantitiesOf } from '@shared/campaign/range';
import type { SweepAxis } from '@shared/campaign/sweep';
import { inputError, withPlace } from '@shared/errors';
import type { Code } from '@shared/registers/code';
import {
  fieldsMatching,
  isSetting,
  type FieldCodes,
  type RegisterMap,
} from '@shared/registers/map';
import { describeCode, enumName, physicalValue } from '@shared/registers/values';
import { quote } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { KIND_NAMES, type InstrumentKind } from '../../instruments/kinds';
import { describeParameters } from '../parameters';
import { parameterName, type Call, type Typed } from './call';
import { SWEPT_INSTRUMENTS } from './instrumentAxes';

/** What one point sets. */
export interface PointSettings {
  fields: FieldCodes;
  options: Typed;
  instruments: Partial<Record<InstrumentKind, Record<string, number>>>;
}

export interface Axis extends SweepAxis {
  set(at: number, settings: PointSettings): void;
}

function split(typed: string): [string, string] {
  const [, name, range] = /^([^=]+)=(.+)$/s.exec(typed.trim()) ?? [];
  if (name) return [name.trim(), range.trim()];
  throw inputError(
    'bad-range',
    `${quote(typed)} sweeps nothing; write NAME=RANGE, such as ch0.gain=0..3.`,
  );
}

/** The instrument and setting that an axis such as `supply.voltage=…` names, if it is one. */
export function instrumentAxis(
  typed: string,
): { kind: InstrumentKind; setting: string } | undefined {
  const wanted = split(typed)[0].toLowerCase().replace(/[-_]/g, '');
  return Object.entries(SWEPT_INSTRUMENTS)
    .flatMap(([kind, { units }]) =>
      Object.keys(units).map((setting) => ({ kind: kind as InstrumentKind, setting })),
    )
    .find(({ kind, setting }) => `${kind}.${setting}`.toLowerCase() === wanted);
}

export function parseAxis(typed: string, map: RegisterMap, call: Call): Axis {
  const [name, range] = split(typed);
  return withPlace(name, () => {
    const instrument = instrumentAxis(typed);
    if (name.startsWith('option.')) return optionAxis(name.slice('option.'.length), range, call);
    if (!instrument) return fieldAxis(name, range, map);
    const { kind, setting } = instrument;
    const unit = SWEPT_INSTRUMENTS[kind]!.units[setting];
    const values = quantitiesOf(range, unit);
    return {
      ...quantityAxis(name, unit, values),
      set: (at, { instruments }) => void ((instruments[kind] ??= {})[setting] = values[at]),
    };
  });
}

function quantityAxis(name: string, unit: string, positions: number[]): SweepAxis {
  return { name, unit, positions, labels: positions.map((value) => formatQuantity(value, unit)) };
}

/** A name with `*` steps all of its fields together. */
function fieldAxis(name: string, range: string, map: RegisterMap): Axis {
  const fields = fieldsMatching(map, name);
  const fixed = fields.find((field) => !isSetting(field));
  if (fixed)
    throw inputError(
      'bad-range',
      `${fixed.name} is ${fixed.access}, so it holds no setting; sweep another field.`,
    );
  const codes = fields.map((field) => codesOf(field, range));
  if (codes.some(({ length }) => length !== codes[0].length))
    throw inputError('bad-range', 'its fields differ in their values; name fields of one kind.');
  const [field] = fields;
  const positionOf = (code: Code): number => physicalValue(field, code) ?? Number(code);
  const isNamed = field.enums !== undefined || typeof field.maximum !== 'number';
  return {
    name,
    unit: field.physical?.unit ?? '',
    labels: codes[0].map(
      (code) => enumName(field, code) ?? (describeCode(field, code) || `${code}`),
    ),
    positions: isNamed ? undefined : codes[0].map(positionOf),
    set: (at, settings) =>
      fields.forEach((each, index) => (settings.fields[each.name] = codes[index][at])),
  };
}

function optionAxis(key: string, range: string, { procedure }: Call): Axis {
  const name = parameterName(procedure, key);
  const {
    kind,
    unit = '',
    placeholder,
    choices,
  } = describeParameters(procedure.parameters).find((parameter) => parameter.name === name) ?? {};
  const isNumeric = kind === 'quantity' || /^[\d.]+\w*\.\./.test(range);
  const numbers = isNumeric
    ? quantitiesOf(range, unit, placeholder === 'number' || kind !== 'quantity')
    : undefined;
  const texts =
    numbers?.map(String) ??
    (range === 'all' && choices ? [...choices] : range.split(',').map((text) => text.trim()));
  return {
    ...(numbers ? quantityAxis(name, unit, numbers) : { name, unit, labels: texts }),
    set: (at, { options }) => void (options[name] = texts[at]),
  };
}

/** `at` gives each axis's place. */
export function settingsAt(axes: readonly Axis[], at: readonly number[]): PointSettings {
  const settings: PointSettings = { fields: {}, options: {}, instruments: {} };
  axes.forEach((axis, index) => axis.set(at[index], settings));
  return settings;
}

export function checkInstruments({ instruments }: PointSettings, map: RegisterMap): void {
  for (const [kind, settings] of Object.entries(instruments) as [
    InstrumentKind,
    Record<string, number>,
  ][]) {
    const swept = SWEPT_INSTRUMENTS[kind]!;
    const missing = Object.keys(swept.units).find((setting) => !(setting in settings));
    if (missing)
      throw inputError(
        'bad-range',
        `The ${KIND_NAMES[kind]} needs its ${missing} too; add ${kind}.${missing}=VALUE.`,
      );
    swept.check(map, settings);
  }
}
