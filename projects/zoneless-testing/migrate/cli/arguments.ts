import { parseArgs } from 'node:util';
import { MigrationError } from '../engine';

/** The text of `--help`. */
export const HELP = `Usage: zoneless-testing <command> [paths] [options]

Commands
  migrate [paths]   Move specs off zone.js, then take it out of the test setup
  check [paths]     List what still ties each folder to zone.js; changes nothing

Paths are files, folders or tsconfig files. The default is the current folder.

Options of migrate
  --dry-run             Print a diff and write nothing
  --when-stable         Also turn detectChanges() into settle(), and input writes into setInputs()
  --verify "<command>"  Run the tests before and after, and list each test that changed
  --keep-green          Run the tests until each keeps its result: mend it, or mark it and say why.
                        It runs your test script, unless --verify names a command
  --fix-components      Also add the markForCheck() calls that components lack. Implies --keep-green
  --fix-components=needed
                        Add only those that a failing test has named
  --no-format           Do not run the project's Prettier and ESLint on the changed files
  --keep-zone           Leave zone.js in the test polyfills and setup files
  --drop-zone           Take zone.js out even though the reported tests need it: they will fail

Options of check
  --components          List the product code that needs zone.js, in place of the tests

Options of both
  --json                Print the result as JSON
  -h, --help            Print this help
  -v, --version         Print the version

Exit codes
  0  Done, or nothing needs zone.js; with --keep-green, each test has its old verdict
  1  Something needs work by hand, or still needs zone.js
  2  Bad arguments or input
  3  --verify: a test changed
  4  --verify: the results could not be compared
  5  An unexpected error
`;

const OPTIONS = {
  'dry-run': { type: 'boolean' },
  'when-stable': { type: 'boolean' },
  verify: { type: 'string' },
  'keep-green': { type: 'boolean' },
  'fix-components': { type: 'boolean' },
  'no-format': { type: 'boolean' },
  components: { type: 'boolean' },
  'keep-zone': { type: 'boolean' },
  'drop-zone': { type: 'boolean' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** A command line, checked. */
export interface Arguments {
  command: 'migrate' | 'check' | 'help' | 'version';
  paths: string[];
  dryRun: boolean;
  whenStable: boolean;
  keepGreen: boolean;
  fixComponents: 'all' | 'needed' | undefined;
  format: boolean;
  components: boolean;
  keepZone: boolean;
  dropZone: boolean;
  json: boolean;
  verify: string | undefined;
}

function refuse(problem: string): never {
  throw new MigrationError(`${problem} See \`zoneless-testing --help\`.`);
}

/** Reads a command line, or throws a `MigrationError` that says what is wrong with it. */
export function parseArguments(args: string[]): Arguments {
  const { values, positionals, tokens } = parseArgs({
    args,
    options: OPTIONS,
    strict: false,
    tokens: true,
  });
  const [name, ...paths] = positionals;
  const scope: unknown = values['fix-components'];
  const parsed = {
    paths,
    dryRun: !!values['dry-run'],
    whenStable: !!values['when-stable'],
    keepGreen: !!(values['keep-green'] || values['fix-components']),
    fixComponents: scope === 'needed' ? ('needed' as const) : scope ? ('all' as const) : undefined,
    format: !values['no-format'],
    components: !!values.components,
    keepZone: !!values['keep-zone'],
    dropZone: !!values['drop-zone'],
    json: !!values.json,
    verify: values.verify as string | undefined,
  };
  if (values.help || name === 'help') return { ...parsed, command: 'help' };
  if (values.version) return { ...parsed, command: 'version' };
  if (name === undefined) refuse('Give a command: migrate or check.');
  if (name !== 'migrate' && name !== 'check')
    refuse(`Unknown command '${name}'. The commands are migrate and check.`);

  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { rawName, value } = token;
    if (!Object.hasOwn(OPTIONS, token.name)) {
      refuse(
        `Unknown option ${rawName}.${parsed.verify ? ' If it belongs to the test command, put that in quotes.' : ''}`,
      );
    }
    const owner = token.name === 'components' ? 'check' : 'migrate';
    if (token.name !== 'json' && name !== owner)
      refuse(`${rawName} is an option of ${owner}, not of ${name}.`);
    if (token.name === 'fix-components' && (value ?? 'needed') !== 'needed')
      refuse(`${rawName} takes no value but 'needed'.`);
    if (!['verify', 'fix-components'].includes(token.name) && value !== undefined)
      refuse(`${rawName} takes no value.`);
    if (token.name === 'verify' && (!value?.trim() || value.startsWith('-'))) {
      refuse('--verify needs a test command, such as --verify "npm test".');
    }
  }
  // A preview runs no test. It is the only way to see the edits to components before they are made.
  if (parsed.fixComponents === 'all' && parsed.dryRun)
    return { ...parsed, keepGreen: false, verify: undefined, command: name };
  const flag = parsed.fixComponents ? '--fix-components' : '--keep-green';
  if (parsed.verify && parsed.dryRun)
    refuse('--verify has to write the migration, so it cannot go with --dry-run.');
  if (parsed.keepGreen && parsed.dryRun)
    refuse(
      `${flag}${parsed.fixComponents ? '=needed' : ''} has to run your tests, so it cannot go with --dry-run.`,
    );
  if (parsed.keepGreen && parsed.dropZone)
    refuse(`--drop-zone lets tests fail, so it cannot go with ${flag}.`);
  return { ...parsed, command: name };
}
