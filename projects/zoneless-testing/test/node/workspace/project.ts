import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { onTestFinished } from 'vitest';
import { main } from '../../../migrate/cli/main';

export const PLAIN_SPEC = `it('adds', () => expect(1 + 1).toBe(2));\n`;
/** A spec that the migration has to leave on zone.js. */
export const ZONE_SPEC = `declare const Zone: any;\nimport { fakeAsync } from '@angular/core/testing';\nexport const wrappers = [fakeAsync];\nit('forks', () => Zone.current.fork({ name: 'a' }));\n`;

/** A folder of files that lasts for one test. An object is stored as JSON. */
export function makeProject(files, parent = tmpdir()) {
  mkdirSync(parent, { recursive: true });
  const root = realpathSync(mkdtempSync(join(parent, 'my project-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const project = {
    root,
    read: (name) => readFileSync(join(root, name), 'utf8'),
    json: (name) => parse(project.read(name)),
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        const isRaw = typeof content === 'string' || content instanceof Uint8Array;
        mkdirSync(dirname(join(root, name)), { recursive: true });
        writeFileSync(join(root, name), isRaw ? content : `${JSON.stringify(content, null, 2)}\n`);
      }
    },
    snapshot: () =>
      Object.fromEntries(
        readdirSync(root, { recursive: true, encoding: 'utf8' })
          .filter((name) => statSync(join(root, name)).isFile())
          .map((name) => [name, project.read(name)]),
      ),
    async run(...args) {
      const result = { stdout: '', stderr: '' };
      const into = (name) => ({ write: (text) => (result[name] += text) });
      const code = await main(args, root, { stdout: into('stdout'), stderr: into('stderr') });
      return { code, ...result };
    },
  };
  project.write(files);
  return project;
}

/** The files of a CLI workspace with one application, as if Angular `version` were installed. */
export function cliWorkspace(test, { version = 22, polyfills = ['zone.js'] } = {}) {
  const build = {
    builder: '@angular/build:application',
    options: { tsConfig: 'tsconfig.app.json', polyfills },
    configurations: { development: { optimization: false } },
  };
  return {
    'angular.json': {
      version: 1,
      projects: { app: { root: '', sourceRoot: 'src', architect: { build, test } } },
    },
    'tsconfig.app.json': { include: ['src/**/*.ts'], exclude: ['src/**/*.spec.ts'] },
    'tsconfig.spec.json': { include: ['src/**/*.spec.ts'] },
    'src/a.spec.ts': PLAIN_SPEC,
    'node_modules/@angular/core/package.json': { version: `${version}.0.0` },
    'node_modules/zoneless-testing/package.json': {},
  };
}

export const karma = (options = {}) => ({
  builder: '@angular/build:karma',
  options: {
    tsConfig: 'tsconfig.spec.json',
    polyfills: ['zone.js', 'zone.js/testing'],
    ...options,
  },
});

export const unitTest = (options = {}) => ({ builder: '@angular/build:unit-test', options });

export const targetsOf = (project) => project.json('angular.json').projects.app.architect;
