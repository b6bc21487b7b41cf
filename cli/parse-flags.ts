import yargs, { type ArgumentsCamelCase } from 'yargs';
import { InputError } from '../src/errors.js';
import type { Command } from './command.js';

/** yargs would read the `-1mm` of `--reflect-offset -1mm` as flags. */
function attachNegativeValues(words: string[]): string[] {
  const joined: string[] = [];
  for (const word of words) {
    if (/^-\.?\d/.test(word) && /^--[^=]+$/.test(joined.at(-1) ?? '')) joined.push(`${joined.pop()}=${word}`);
    else joined.push(word);
  }
  return joined;
}

/** The parsed flags, or the help text if that was asked for. */
export async function parseFlags(
  name: string,
  summary: string,
  command: Command,
  words: string[],
): Promise<ArgumentsCamelCase | string> {
  const refuse = (cause: string): never => {
    throw new InputError(`${cause}. See "linkpath ${name} --help".`);
  };
  const parser = yargs()
    .scriptName('linkpath')
    .locale('en')
    .version(false)
    .wrap(80)
    .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .option('json', { type: 'boolean', default: false, describe: 'Print one JSON document' })
    .alias('help', 'h')
    .command(`${name} ${command.positionals ?? ''}`.trim(), summary, (base) => command.flags(base))
    .check((flags, options) => {
      const { array, string } = options as unknown as Record<'array' | 'string', string[]>;
      const lists = new Set(array);
      const repeated = Object.keys(flags).find(
        (key) =>
          words.some((word) => word.split('=')[0] === `--${key}`) && Array.isArray(flags[key]) && !lists.has(key),
      );
      if (repeated) refuse(`--${repeated} is given more than once`);
      const empty = string.find((key) => flags[key] === '' && words.includes(`--${key}`));
      return empty === undefined || refuse(`--${empty} needs a value`);
    })
    .strict()
    .exitProcess(false)
    .fail((message, error) => {
      if (error instanceof InputError) throw error;
      refuse(message.replace(/\s+/g, ' '));
    });
  let help = '';
  const flags = await parser.parseAsync([name, ...attachNegativeValues(words)], {}, (_error, _flags, output) => {
    help = output;
  });
  return flags.help ? help : flags;
}
