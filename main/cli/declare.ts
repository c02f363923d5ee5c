// Options and arguments from declared parameters.
import { Argument, Option, type Command } from 'commander';
import type { z } from 'zod';
import type { VirtualChannel } from '@shared/contract/api';
import type { ParameterDescription } from '@shared/contract/procedure';
import { formatDefault, optionName } from '@shared/contract/runText';
import { FACT_NAMES, FACTS, flagOf } from '@shared/formats/recordings/facts';
import { describeParameters, parseParameters } from '../procedures/parameters';
import { collect } from './options';

type Typed = Record<string, unknown>;

export const FACTS_HEADING = 'What a recording may not say of itself:';

export function declare(command: Command, parameter: ParameterDescription): void {
  const { name, placeholder, required, choices, defaultValue } = parameter;
  const help = [
    parameter.help,
    choices && `One of: ${choices.join(', ')}.`,
    defaultValue !== undefined && `Default: ${formatDefault(parameter)}.`,
  ]
    .filter(Boolean)
    .join(' ');
  if (parameter.positional) {
    const shown = parameter.kind === 'texts' ? `${name}...` : name;
    command.addArgument(new Argument(required ? `<${shown}>` : `[${shown}]`, help));
    return;
  }
  const flag = optionName(name);
  const more = parameter.kind === 'inputFiles' ? '...' : '';
  const option = new Option(`--${flag} <${placeholder}${more}>`, help).makeOptionMandatory(
    required,
  );
  command.addOption(parameter.kind === 'texts' ? option.argParser(collect) : option);
}

/** For what a recording may not say of itself. An option that the command has keeps its meaning. */
export function addFactOptions(command: Command): void {
  for (const name of FACT_NAMES) {
    if (command.options.some((option) => option.attributeName() === name)) continue;
    const { placeholder, help } = FACTS[name];
    command.addOption(
      new Option(`${flagOf(name)} <${placeholder}>`, help).helpGroup(FACTS_HEADING),
    );
  }
}

/** Returns how to part what was typed into the channel, if any was named, and the rest. */
export function addChannelOptions(
  command: Command,
  schema: z.ZodObject,
): (typed: Typed) => [VirtualChannel | undefined, Typed] {
  for (const parameter of describeParameters(schema)) declare(command, parameter);
  return (typed) => {
    const [own, others] = [true, false].map((isOwn) =>
      Object.fromEntries(Object.entries(typed).filter(([name]) => name in schema.shape === isOwn)),
    );
    return [Object.keys(own).length > 0 ? parseParameters(schema, own) : undefined, others];
  };
}
