import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import ts from 'typescript';
import { TEST } from './suites.mjs';

/** What the suites import beyond a combination's own packages. */
export const SUITE_PACKAGES = { 'fast-check': '^4.11.1' };

/** Leaves one suite in a consumer, as its only specs. */
export function useSuite(consumer, suite, filter) {
  rmSync(join(consumer.folder, 'src'), { recursive: true, force: true });
  consumer.copy(`${TEST}/${suite}`, `src/${suite}`, filter);
  const isUsed = (file) => suite === 'zone' || !file.includes('zone-parity');
  consumer.copy(`${TEST}/support`, 'src/support', isUsed);
}

/** Removes the support files that no spec imports. They may not compile against another build. */
export function dropUnusedSupport(consumer) {
  const source = join(consumer.folder, 'src');
  const files = readdirSync(source, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(source, name));
  const used = new Set(files.filter((file) => !file.startsWith(join(source, 'support'))));
  for (const file of used) {
    for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
      const imported = `${join(dirname(file), fileName)}.ts`;
      if (files.includes(imported)) used.add(imported);
    }
  }
  for (const file of files) if (!used.has(file)) rmSync(file);
}

/** Leaves the contract suite in a consumer. A spec named `*.ng22.2.spec.ts` needs Angular 22.2 or later. */
export function useContract(consumer, leftOut = []) {
  const angular = consumer.versionOf('@angular/core');
  useSuite(consumer, 'contract', (file) => {
    const needed = /\.ng([\d.]+)\.spec\.ts$/.exec(file)?.[1] ?? '0';
    if (leftOut.includes(basename(file))) return false;
    return needed.localeCompare(angular, 'en', { numeric: true }) <= 0;
  });
}
