// JSON Schemas of our files, for editors and for other people's tools.
import { z } from 'zod';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** What YAML leaves as text and the readers take as a number: `0b1010`, `0x00_10`, `8'hFF`. */
const NUMBER_TEXT: JsonSchema = { type: 'string', pattern: "^\\s*[+\\u2212-]?[0-9.']" };

export function jsonSchemaOf(schema: z.ZodType, title: string): JsonSchema {
  const { $schema, ...rest } = convert(schema);
  return { $schema, title, ...rest };
}

/** A file is a schema's input, but zod shows only one end of a pipe that tidies and then checks. */
function convert(schema: z.core.$ZodType): JsonSchema {
  return z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodObject) {
        // By itself, zod takes any key that is tidied first to be optional.
        jsonSchema.required = Object.entries<z.ZodType>(zodSchema.shape)
          .filter(([, value]) => !value.safeParse(undefined).success)
          .map(([key]) => key);
      }
      if (!(zodSchema instanceof z.ZodPipe) || zodSchema.out instanceof z.ZodTransform) return;
      const { description } = jsonSchema;
      const checked = convert(zodSchema.out);
      delete checked.$schema;
      for (const key of Object.keys(jsonSchema)) delete jsonSchema[key];
      Object.assign(jsonSchema, { description }, isTidied(zodSchema) ? widen(checked) : checked);
    },
  });
}

function isTidied(schema: z.core.$ZodType): boolean {
  return schema instanceof z.ZodPipe ? isTidied(schema.in) : schema instanceof z.ZodTransform;
}

function widen(checked: JsonSchema): JsonSchema {
  if (checked.type === 'string') return { anyOf: [checked, { type: 'number' }, { type: 'null' }] };
  const isNumber = checked.type === 'integer' || checked.type === 'number';
  return isNumber ? { anyOf: [checked, NUMBER_TEXT] } : checked;
}
