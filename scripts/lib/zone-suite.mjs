import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { root, run } from './run.mjs';

const SAMPLES = join(root, 'projects/sample-specs');

const application = {
  projectType: 'application',
  root: '',
  sourceRoot: 'src',
  architect: {
    build: {
      builder: '@angular/build:application',
      options: { tsConfig: 'tsconfig.json', polyfills: ['zone.js'] },
      configurations: { development: { optimization: false, sourceMap: true } },
    },
    test: {
      builder: '@angular/build:unit-test',
      options: { setupFiles: ['src/test-setup.ts'], watch: false, progress: false },
    },
  },
};

const WORKSPACE = {
  'package.json': { private: true },
  'angular.json': {
    version: 1,
    cli: { analytics: false, cache: { enabled: false } },
    projects: { samples: application },
  },
  'tsconfig.json': {
    extends: join(root, 'tsconfig.json'),
    compilerOptions: { rootDir: '.', paths: {} },
  },
  'tsconfig.spec.json': {
    extends: './tsconfig.json',
    compilerOptions: { types: ['vitest/globals'] },
    include: ['src/**/*.spec.ts', 'src/test-setup.ts'],
  },
};

/** The samples' zone.js specs and what they test, without the specs that are zoneless already. */
function isInZoneSuite(path) {
  const folder = dirname(path);
  if (folder === SAMPLES) return existsSync(join(path, 'before'));
  return !path.endsWith('.spec.ts') || basename(folder) === 'before';
}

/**
 * Makes an Angular CLI workspace, tested by Vitest on zone.js, from each sample's `before/`. The built
 * package is installed in it.
 * @param name Its path from the repository's root. Anything there is replaced.
 */
export function copyZoneSuite(name) {
  const folder = join(root, name);
  rmSync(folder, { recursive: true, force: true });
  cpSync(SAMPLES, join(folder, 'src'), { recursive: true, filter: isInZoneSuite });
  for (const [file, content] of Object.entries(WORKSPACE)) {
    writeFileSync(join(folder, file), `${JSON.stringify(content, null, 2)}\n`);
  }
  writeFileSync(
    join(folder, 'src/test-setup.ts'),
    `import 'zone.js/plugins/vitest-patch';\nimport 'zoneless-testing/vitest';\n`,
  );
  const installed = join(folder, 'node_modules/zoneless-testing');
  mkdirSync(installed, { recursive: true });
  for (const part of ['package.json', 'dist']) {
    cpSync(join(root, part), join(installed, part), { recursive: true });
  }
  return folder;
}

/** Runs the built command in a copy. It takes the options of `run`. */
export function runCommand(folder, args, options = {}) {
  run('node', [join(root, 'dist/node/migrate/cli/bin.js'), ...args], { ...options, cwd: folder });
}
