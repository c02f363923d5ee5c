// The published JSON Schemas. `npm run docs` rewrites them.
import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { listChips, loadChip } from '@main/chips/catalogue';
import { planFileSchema } from '@shared/campaign/plan';
import { jsonSchemaOf } from '@shared/formats/jsonSchema';
import { parseYaml } from '@shared/formats/yaml';
import { resetValues } from '@shared/registers/map';
import { mapFileSchema } from '@shared/registers/mapSchema';
import { formatProfile, profileFileSchema } from '@shared/registers/profile';

/** Each makes schemas/KIND.schema.json, and is checked against examples/*.KIND.yaml. */
const SCHEMAS = {
  map: mapFileSchema,
  profile: profileFileSchema,
  plan: planFileSchema,
};

const published = (kind) => jsonSchemaOf(SCHEMAS[kind], `chipbench ${kind}`);

function checkerOf(kind) {
  const validate = new Ajv({ allowUnionTypes: true }).compile(
    JSON.parse(JSON.stringify(published(kind))),
  );
  return (text) => (validate(parseYaml(text)) ? [] : validate.errors);
}

describe.each(Object.keys(SCHEMAS))('the schema of a %s', (kind) => {
  test('is current', () =>
    expect(`${JSON.stringify(published(kind), null, 2)}\n`).toMatchFileSnapshot(
      `../../schemas/${kind}.schema.json`,
    ));

  test('takes the examples', () => {
    const faultsIn = checkerOf(kind);
    const names = readdirSync('examples').filter((name) => name.endsWith(`.${kind}.yaml`));
    expect(names).not.toEqual([]);
    for (const name of names) {
      expect(faultsIn(readFileSync(`examples/${name}`, 'utf8')), name).toEqual([]);
    }
  });
});

test('the schemas take the built-in maps, and the profiles that chipbench saves', () => {
  const [inMap, inProfile] = ['map', 'profile'].map(checkerOf);
  const decoder = { trainedOn: 'a.edf', sampleRateHz: 1000, autocovariance: [[]] };
  for (const name of [...listChips().map((chip) => chip.name), 'examples/synthesiser.map.yaml']) {
    const { map, mapText } = loadChip(name);
    expect(inMap(mapText), name).toEqual([]);
    expect(inProfile(formatProfile({ values: resetValues(map), decoder }, map)), name).toEqual([]);
  }
});

test('the schemas refuse what the readers refuse', () => {
  const [inMap, inProfile] = ['map', 'profile'].map(checkerOf);
  const good = readFileSync('examples/tiny-dac.map.yaml', 'utf8');
  expect(inMap(good.replace('0x10', '0b1_0000'))).toEqual([]);
  for (const [right, wrong] of [
    ['access: w1c', 'access: sticky'],
    ['address: 0x10', 'address: -4'],
    ['address: 0x10', 'address: here'],
    ['registerBits: 16', 'registerBits: 12'],
    ['signed:', 'singed:'],
    ['count: 2', 'count: 0'],
    ['format: 1', 'format: 2'],
    ['chip: tiny-dac', ''],
    ['address: 0x10', ''],
  ]) {
    const text = good.replace(right, wrong);
    expect(inMap(text), wrong).not.toEqual([]);
    expect(mapFileSchema.safeParse(parseYaml(text)).success, wrong).toBe(false);
  }
  expect(inProfile('fields: { ch0: { mode: raw } }')).toEqual([]);
  expect(inProfile('fields: { ch0.mode: [raw] }')).not.toEqual([]);
  expect(inProfile('{ fields: { ch0.mode: raw }, ch1.mode: raw }')).not.toEqual([]);
});
