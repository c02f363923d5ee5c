// A parsed map as JSON, in which each field stands once and registers refer to it by its place.
import type { Register, RegisterMap } from './map';

type PackedMap = Omit<RegisterMap, 'registers'> & {
  registers: (Omit<Register, 'fields'> & { fields: number[] })[];
};

export function packMap(map: RegisterMap): string {
  const places = new Map(map.fields.map((field, place) => [field, place]));
  const registers = map.registers.map((register) => ({
    ...register,
    fields: register.fields.map((field) => places.get(field)!),
  }));
  return JSON.stringify({ ...map, registers } satisfies PackedMap);
}

export function unpackMap(json: string): RegisterMap {
  const map = JSON.parse(json) as PackedMap;
  const registers = map.registers.map((register) => ({
    ...register,
    fields: register.fields.map((place) => map.fields[place]),
  }));
  return { ...map, registers };
}
