// The process in which the project's Prettier and ESLint run.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import type { ESLint } from 'eslint';
import type * as Prettier from 'prettier';
import type { Answer, Job, Texts } from './protocol.js';

/** A text as a tool would leave it, with the errors that it cannot mend. Undefined if it skips the file. */
type Fix = (path: string, text: string, isNew: boolean) => Promise<Fixed | undefined>;
type Fixed = { text: string; errors: string[] };

/** ESLint 8.57 and 9 have a class for each kind of configuration. */
interface EslintApi {
  ESLint: typeof ESLint;
  loadESLint?(options: { useFlatConfig: boolean }): Promise<typeof ESLint>;
}

const FLAT_CONFIGS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((end) => `eslint.config.${end}`);
const OLD_CONFIGS = ['', '.js', '.cjs', '.json', '.yml', '.yaml'].map((end) => `.eslintrc${end}`);

function load<T>(folder: string, name: string): T {
  return createRequire(join(folder, 'package.json'))(name);
}

function nearest(folder: string, names: string[]): string | undefined {
  if (names.some((name) => existsSync(join(folder, name)))) return folder;
  return dirname(folder) === folder ? undefined : nearest(dirname(folder), names);
}

function prettierOf(root: string): Fix {
  return async (path, text, isNew) => {
    const prettier = load<typeof Prettier>(root, 'prettier');
    const lists =
      parseInt(prettier.version) < 3 ? ['.prettierignore'] : ['.prettierignore', '.gitignore'];
    for (const list of lists) {
      const info = await prettier.getFileInfo(path, { ignorePath: join(root, list) });
      if (info.ignored || !info.inferredParser) return undefined;
    }
    const options = await prettier.resolveConfig(path, { editorconfig: true });
    // With no configuration, only a file that was formatted shows that Prettier is used on its kind.
    if (isNew && !(await prettier.resolveConfigFile(path))) return undefined;
    return { text: await prettier.format(text, { ...options, filepath: path }), errors: [] };
  };
}

function eslintOf(root: string): Fix {
  const linters = new Map<string, ESLint>();
  return async (path, text) => {
    const flat = nearest(dirname(path), FLAT_CONFIGS);
    if (!flat && !nearest(dirname(path), OLD_CONFIGS)) return undefined;
    const cwd = flat ?? root;
    if (!linters.has(cwd)) {
      const api = load<EslintApi>(root, 'eslint');
      const Linter = (await api.loadESLint?.({ useFlatConfig: !!flat })) ?? api.ESLint;
      linters.set(cwd, new Linter({ cwd, fix: true }));
    }
    if (!/\.[cm]?[jt]sx?$/.test(path) || (await linters.get(cwd)!.isPathIgnored(path)))
      return undefined;
    const [result] = await linters.get(cwd)!.lintText(text, { filePath: path });
    if (!result || result.fatalErrorCount) return undefined;
    const errors = result.messages.filter(({ severity }) => severity === 2);
    return { text: result.output ?? text, errors: errors.map(({ ruleId }) => ruleId ?? 'error') };
  };
}

/** Makes the function that runs one tool on a file, if the tool had nothing to change in it before. */
function stepOf(
  name: string,
  fix: Fix,
  cwd: string,
): (file: Texts, answer: Answer) => Promise<void> {
  return async ({ path, before }, answer) => {
    try {
      const after = await fix(path, answer.text, before === undefined);
      if (!after || (after.text === answer.text && !after.errors.length)) return;
      const earlier = before === undefined ? undefined : await fix(path, before, false);
      if (before !== undefined && earlier?.text !== before) return;
      answer.text = after.text;
      const added = new Set(after.errors.filter((rule) => !earlier?.errors.includes(rule)));
      if (!added.size) return;
      answer.warnings.push(
        `${name} cannot fix this in ${relative(cwd, path)}: ${[...added].join(', ')}.`,
      );
    } catch (error) {
      const [reason] = String((error as Error)?.message ?? error)
        .trim()
        .split('\n');
      answer.warnings.push(`${name} failed, so run it yourself afterwards: ${reason}`);
    }
  };
}

process.once('message', async ({ cwd, tools, files }: Job) => {
  const prettier = tools.prettier && stepOf('Prettier', prettierOf(tools.prettier), cwd);
  const eslint = tools.eslint && stepOf('ESLint', eslintOf(tools.eslint), cwd);
  for (const file of files) {
    const answer: Answer = { text: file.after, warnings: [] };
    // Some rules depend on the layout, and some fixes disturb it.
    for (const step of [prettier, eslint, eslint && prettier]) if (step) await step(file, answer);
    process.send!(answer);
  }
});
process.once('disconnect', () => process.exit());
