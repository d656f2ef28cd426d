import assert from 'node:assert/strict';
import {
  cpSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { root, run } from './run.mjs';

export const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
];

/** What `ng new` writes on Angular 22. TypeScript 6 and Angular 22 are strict by default. */
const NG_NEW = {
  compilerOptions: {
    noImplicitOverride: true,
    noPropertyAccessFromIndexSignature: true,
    noImplicitReturns: true,
    noFallthroughCasesInSwitch: true,
    skipLibCheck: true,
    isolatedModules: true,
    experimentalDecorators: true,
    importHelpers: true,
    target: 'ES2022',
    module: 'preserve',
  },
  angularCompilerOptions: { strictInjectionParameters: true, strictInputAccessModifiers: true },
};

/** Templates are the same on every runner, so only the Angular CLI's default one needs `ngc`. */
const RUNNERS = {
  vitest: { compiler: 'ngc', types: 'vitest/globals', entry: 'vitest' },
  karma: { compiler: 'tsc', types: 'jasmine', entry: 'jasmine' },
  jest: { compiler: 'tsc', types: 'jest', entry: 'jest' },
};

/** Writes the TypeScript examples of the manual into a folder for each page, and returns their paths. */
export function extractExamples(folder) {
  return PAGES.flatMap((page) => {
    const text = readFileSync(join(root, page), 'utf8');
    return Array.from(text.matchAll(/^```(?:ts|typescript)\n([^]*?)^```/gm), ([, code]) => {
      const name = /^\/\/ ([\w./-]+\.ts)\b/.exec(code)?.[1];
      assert.ok(name, `An example in ${page} does not start with its file name:\n${code}`);
      const file = join(folder, basename(page, '.md'), name);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, code, { flag: 'wx' });
      return file;
    });
  });
}

/** Runs `check` in a folder with an installed copy of the package. Its peers come from the checkout. */
function besideCheckout(installed, check) {
  mkdirSync(join(root, 'tmp'), { recursive: true });
  const folder = mkdtempSync(join(root, 'tmp', 'examples-'));
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  try {
    cpSync(installed, join(folder, 'node_modules/zoneless-testing'), { recursive: true });
    // Without a manifest of its own, the folder would resolve the package's name to the checkout.
    write('package.json', '{}');
    check(folder, write);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Compiles a Jest spec that has the matchers through `types` alone, beside a second copy of `expect`. */
export function compileWithJestTypes(installed) {
  besideCheckout(installed, (folder, write) => {
    const compilerOptions = {
      ...NG_NEW.compilerOptions,
      types: ['jest', 'zoneless-testing/jest'],
      noEmit: true,
    };
    write('tsconfig.json', JSON.stringify({ compilerOptions, files: ['a.spec.ts'] }));
    write('node_modules/expect/index.d.ts', 'export interface Matchers<R> {}');
    write(
      'a.spec.ts',
      `import { expect as imported } from '@jest/globals';
      expect({}).toHaveNoStaleViews();
      imported({}).toHaveNoStaleViews();`,
    );
    run('tsc', ['-p', join(folder, 'tsconfig.json')], { capture: true });
  });
}

/**
 * Compiles what people copy, the manual's examples and the samples, against an installed copy of the
 * package.
 */
export function compileExamples(installed) {
  besideCheckout(installed, (folder, write) => {
    cpSync(join(root, 'projects/sample-specs'), join(folder, 'src/samples'), { recursive: true });
    extractExamples(join(folder, 'src/manual'));
    const sources = globSync('src/**/*.ts', { cwd: folder });
    for (const [runner, { compiler, types, entry }] of Object.entries(RUNNERS)) {
      const others = Object.keys(RUNNERS).filter((other) => other !== runner);
      const files = sources.filter((file) => !others.some((other) => file.includes(`.${other}.`)));
      const compilerOptions = { ...NG_NEW.compilerOptions, types: [types], noEmit: true };
      write('setup.ts', `import 'zoneless-testing/${entry}';\n`);
      write(
        'tsconfig.json',
        JSON.stringify({ ...NG_NEW, compilerOptions, files: ['setup.ts', ...files] }),
      );
      run(compiler, ['-p', join(folder, 'tsconfig.json')], { capture: true });
    }
    console.log(`${sources.length} examples and samples compile with the options of ng new.`);
  });
}
