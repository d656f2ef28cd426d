import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readTextFile } from './files/text-file';
import { loadTypeScript } from './project/load-typescript';
import type { MigrationOptions, MigrationPlan, ScopeOptions, ZoneTieReport } from './types';

const HELPERS = /^(fakeAsync|tick|flush|flushMicrotasks|discardPeriodicTasks|waitForAsync)$/;

function specsUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return /\.(spec|test)\.ts$/.test(path) ? [path] : [];
  return readdirSync(path)
    .filter((name) => name !== 'node_modules' && !name.startsWith('.'))
    .flatMap((name) => specsUnder(join(path, name)));
}

/** Lists the imports of zone.js helpers in specs. */
export function findZoneTies({ cwd, paths }: ScopeOptions): ZoneTieReport {
  const ts = loadTypeScript(cwd);
  const files = (paths?.length ? paths : ['.']).flatMap((path) => specsUnder(resolve(cwd, path)));
  const report: ZoneTieReport = { ties: [], files, skipped: [] };
  for (const path of files) {
    const source = ts.createSourceFile(path, readTextFile(path).text, ts.ScriptTarget.Latest, true);
    for (const { moduleSpecifier, importClause } of source.statements.filter(
      ts.isImportDeclaration,
    )) {
      const bindings = importClause?.namedBindings;
      if (!moduleSpecifier.getText().includes('@angular/core/testing')) continue;
      if (!bindings || !ts.isNamedImports(bindings)) continue;
      for (const element of bindings.elements) {
        const name = (element.propertyName ?? element.name).text;
        if (!HELPERS.test(name)) continue;
        const { line, character } = source.getLineAndCharacterOfPosition(element.getStart());
        report.ties.push({
          path,
          line: line + 1,
          column: character + 1,
          kind: 'helper',
          name,
          role: 'spec',
        });
      }
    }
  }
  return report;
}

/** Plans a migration. It converts nothing yet, and reports each tie as work to do by hand. */
export function planMigration(options: MigrationOptions): MigrationPlan {
  const { ties, files, skipped } = findZoneTies(options);
  return {
    cwd: options.cwd,
    changes: [],
    findings: ties.map(({ path, line, column, name }) => ({
      path,
      line,
      column,
      kind: 'not-converted',
      severity: 'manual',
      reason: `${name} needs zone.js.`,
      advice: `Import it from 'zoneless-testing' and await each tick.`,
    })),
    skipped,
    counts: {
      filesScanned: files.length,
      filesChanged: 0,
      fakeAsync: 0,
      waitForAsync: 0,
      awaitsAdded: 0,
      functionsMadeAsync: 0,
      notificationsAdded: 0,
      zoneSetupRemoved: 0,
      settleCalls: 0,
      setInputsCalls: 0,
    },
    remainingTies: ties,
  };
}
