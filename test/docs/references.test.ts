// The generated references. `npm run docs` rewrites them.
import { expect, test } from 'vitest';
import { listChips, loadChip } from '@main/chips/catalogue';
import { FACTS_HEADING } from '@main/cli/declare';
import { createProgram } from '@main/cli/program';
import { PROCEDURES } from '@main/procedures/registry';
import { listMetrics } from '@shared/contract/runText';
import { formatBitRange } from '@shared/registers/bits';
import { describeRange, formatCode } from '@shared/registers/values';
import { formatHex } from '@shared/text/quantity';

function table(header, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replace(/[|*]/g, '\\$&')).join(' | ')} |`;
  return [line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n');
}

const isFact = ({ helpGroupHeading }) => helpGroupHeading === FACTS_HEADING;

const optionRows = ({ options }) => [
  ...options
    .filter((option) => !isFact(option))
    .map(({ flags, description }) => [`\`${flags}\``, description]),
  ...(options.some(isFact)
    ? [
        [
          '`--sample-rate` and others',
          '[What a recording may not say of itself](recordings.md#what-a-file-does-not-say).',
        ],
      ]
    : []),
];

function sectionsOf(command, path) {
  const words = [...path, command.name()];
  if (command.commands.length > 0)
    return command.commands.flatMap((child) => sectionsOf(child, words));
  const rows = [
    ...command.registeredArguments.map((argument) => [
      `\`${argument.name()}\``,
      argument.description,
    ]),
    ...optionRows(command),
  ];
  const procedure = PROCEDURES.find(({ name }) => name === words.join('.'));
  const metrics = listMetrics(procedure?.metrics ?? {}, (name) => `\`${name}\``);
  const usage = [...words, command.usage().replace('[options]', '').trim()].join(' ').trim();
  return [
    `## \`${usage}\``,
    command.description(),
    ...(rows.length > 0 ? [table(['Argument or option', 'Meaning'], rows)] : []),
    ...(metrics ? [`Metrics: ${metrics}.`] : []),
  ];
}

test('commands', async () => {
  const program = await createProgram();
  const page = [
    '# Commands',
    'Generated from the declarations by `npm run docs`. These options go with any command:',
    table(['Option', 'Meaning'], optionRows(program)),
    'Quantities take SI prefixes and units: `3M`, `500ms`, `5min`. A procedure prints [its run](formats.md#run). `reg read`, `write`, `dump` and `apply` print `{"values": {…}}` as read back, and the lists print arrays. A command lists every metric that it can give; a run has those that its chip and options allow.',
    'An error is one sentence on standard error, or `{"error": {"code": "…", "message": "…"}}` with `--json`. Once a run has begun, that `error` key is part of the run that is printed.',
    table(
      ['Exit status', 'Meaning'],
      [
        ['0', 'Done'],
        ['1', 'A limit or a check failed'],
        ['2', 'Bad input or usage'],
        ['3', 'A fault of the bench: port, link, board or disk'],
        ['70', 'A fault in chipbench itself'],
        ['130', 'Cancelled'],
      ],
    ),
    ...program.commands.flatMap((command) => sectionsOf(command, [])),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/commands.md');
});

test.each(listChips())('registers of $name', async ({ name }) => {
  const { map } = loadChip(name);
  const rows = map.fields.map((field) => [
    `\`${field.name}\``,
    formatHex(field.address, 16),
    formatBitRange(field),
    field.access,
    formatCode(field, field.reset),
    describeRange(field),
    field.description,
  ]);
  const page = [
    `# Registers of ${name}`,
    `${map.title}. ${map.description}`,
    `Generated from [its map](../main/chips/${name}/map.yaml) by \`npm run docs\`. The controls are those that the papers name; the addresses and codes are chipbench's own.`,
    table(['Field', 'Address', 'Bits', 'Access', 'Reset', 'Values', 'Description'], rows),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot(`../../docs/registers-${name}.md`);
});
