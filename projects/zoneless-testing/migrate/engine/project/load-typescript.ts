import { createRequire } from 'node:module';
import { join } from 'node:path';
import type TypeScript from 'typescript';
import { MigrationError } from '../types';

const OLDEST = [5, 8] as const;
const NEWEST = [6, 0] as const;

/** Loads the project's own TypeScript, so that its code is read as its compiler reads it. */
export function loadTypeScript(cwd: string): typeof TypeScript {
  for (const from of [join(cwd, 'package.json'), __filename]) {
    const load = createRequire(from);
    let entry: string;
    try {
      entry = load.resolve('typescript');
    } catch {
      continue;
    }
    const compiler: typeof TypeScript = load(entry);
    const [major = 0, minor = 0] = String(compiler.version).split('.').map(Number);
    const compare = (to: readonly [number, number]): number => major - to[0] || minor - to[1];
    if (compare(OLDEST) < 0 || compare(NEWEST) > 0) {
      throw new MigrationError(
        `The migration needs TypeScript ${OLDEST.join('.')} to ${NEWEST.join('.')}, ` +
          `but ${entry} is ${compiler.version}. Install a version in that range.`,
      );
    }
    return compiler;
  }
  throw new MigrationError(
    `TypeScript is not installed in ${cwd}. Install the project's dependencies, then run this again.`,
  );
}
