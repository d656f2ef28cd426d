import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatTexts } from '../../../migrate/format';
import { movedLine } from '../../../migrate/format/format-edits';
import { repository } from '../engine/support/workspace';
import { makeProject } from '../workspace/project';

const RULES = `export default [{ files: ['**/*.js'], rules: { 'prefer-const': 'error', 'no-eval': 'error' } }];`;

function projectWith(files, tools = ['prettier', 'eslint']) {
  const devDependencies = Object.fromEntries(tools.map((tool) => [tool, '*']));
  const { root, write } = makeProject({ 'package.json': { devDependencies }, ...files });
  mkdirSync(join(root, 'node_modules'));
  for (const tool of ['prettier', 'eslint']) {
    symlinkSync(
      join(repository, 'node_modules', tool),
      join(root, 'node_modules', tool),
      'junction',
    );
  }
  const warnings = [];
  const format = async (texts: Record<string, [string | undefined, string]>) => {
    const changed = Object.entries(texts).map(([name, [before, after]]) => ({
      path: join(root, name),
      before: before === undefined ? before : Buffer.from(before),
      after: Buffer.from(after),
    }));
    const result = await formatTexts(root, changed, (warning) => warnings.push(warning));
    return [...result.values()].map((bytes) => Buffer.from(bytes).toString());
  };
  return { format, warnings, write };
}

it('follows a line through the formatting', () => {
  const lines = [1, 2, 3].map((line) => movedLine('a\nb(c)\nd\n', 'a\nb(\n  c,\n)\n  d\n', line));
  expect(lines).toEqual([1, 2, 5]);
});

describe("the project's own tools", { timeout: 60_000 }, () => {
  it('format the files that were clean, and new ones, by their configuration', async () => {
    const { format, warnings } = projectWith({
      '.prettierrc': { semi: false },
      '.prettierignore': 'ignored.js',
      'eslint.config.mjs': RULES,
    });
    const after = 'let  a = 1;\n';
    expect(
      await format({
        'clean.js': ['a()\n', after],
        'new.js': [undefined, after],
        'marked.js': ['\ufeffa()\n', `\ufeff${after}`],
        'unformatted.js': ['a( )\n', after],
        'unlinted.js': ['let b = 1\n', after],
        'ignored.js': ['a()\n', after],
        'unfixable.js': ['a()\n', 'eval(a)\n'],
      }),
    ).toEqual([
      'const a = 1\n',
      'const a = 1\n',
      '\ufeffconst a = 1\n',
      'const  a = 1;\n',
      'let a = 1\n',
      'const  a = 1;\n',
      'eval(a)\n',
    ]);
    expect(warnings).toEqual(['ESLint cannot fix this in unfixable.js: no-eval.']);
  });

  it('run once for the same texts', async () => {
    const { format, write } = projectWith({ '.prettierrc': { semi: false } }, ['prettier']);
    expect(await format({ 'a.js': [undefined, 'a( )'] })).toEqual(['a()\n']);
    write({ '.prettierrc': { semi: true } });
    expect(await format({ 'a.js': [undefined, 'a( )'], 'b.js': [undefined, 'b( )'] })).toEqual([
      'a()\n',
      'b();\n',
    ]);
  });

  it('do not run unless the project lists them', async () => {
    const { format } = projectWith({ '.prettierrc': {}, 'eslint.config.mjs': RULES }, []);
    expect(await format({ 'a.js': [undefined, 'let  a = 1'] })).toEqual(['let  a = 1']);
  });

  it.each([
    [
      `throw new Error('no such plugin');`,
      'a();\n',
      'ESLint failed, so run it yourself afterwards: no such plugin',
    ],
    [
      'process.exit(3);',
      'a( )',
      'Some files were not formatted: Prettier or ESLint ended with code 3. Run your formatter and linter yourself.',
    ],
  ])('give one warning for a broken configuration: %s', async (config, text, warning) => {
    const { format, warnings } = projectWith({ '.prettierrc': {}, 'eslint.config.mjs': config });
    expect(await format({ 'a.js': [undefined, 'a( )'], 'b.js': [undefined, 'a( )'] })).toEqual([
      text,
      text,
    ]);
    expect(warnings).toEqual([warning]);
  });
});
