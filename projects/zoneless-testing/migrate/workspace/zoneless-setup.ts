import { readFileSync } from 'node:fs';
import type TypeScript from 'typescript';
import type { Place } from '../engine';
import { placeAt } from './draft';
import { installedFile } from './paths';
import type { SetupSource } from './setup-source';

/** Something in a suite's configuration or setup that loads or needs zone.js. */
export interface SetupTie extends Place {
  name: string;
  /** What to do by hand. Absent where the migration removes the tie itself. */
  advice?: string;
}

/** zone.js and its plugins. */
export const ZONE_PACKAGE = /^zone\.js($|\/)/;
const JEST_ZONE = /^jest-preset-angular\/setup-env\/zone(?=$|\/)/;
const JEST_LEGACY = /^jest-preset-angular\/setup-jest/;
const JEST_ZONELESS = 'jest-preset-angular/setup-env/zoneless';
const ANALOG_ZONE = /^@analogjs\/(vitest-angular\/setup-zone|vite-plugin-angular\/setup-vitest)$/;
const ANALOG_SNAPSHOTS = '@analogjs/vitest-angular/setup-snapshots';
const ZONE_ONLY = ['Zone', 'fakeAsync', 'waitForAsync', 'resetFakeAsyncZone'];

/** Whether importing a module loads zone.js. */
export function loadsZone(module: string): boolean {
  return [ZONE_PACKAGE, JEST_ZONE, JEST_LEGACY, ANALOG_ZONE].some((each) => each.test(module));
}

type Report = (node: TypeScript.Node, name: string, advice?: string) => void;

/** Older releases have none, or one that knows only the provider's name before Angular 20, and throws. */
function hasZonelessPreset(from: string): boolean {
  if (!installedFile(from, 'jest-preset-angular')) return true;
  const entry = installedFile(from, `${JEST_ZONELESS}/index.js`);
  return !!entry && readFileSync(entry, 'utf8').includes('provideZonelessChangeDetection');
}

function replaceModules(source: SetupSource, report: Report): void {
  for (const { specifier, bareStatement } of source.modules()) {
    const module = specifier.text;
    if (!loadsZone(module)) continue;
    const isJest = JEST_ZONE.test(module) || JEST_LEGACY.test(module);
    if (isJest && !hasZonelessPreset(source.path)) {
      const advice =
        'Update jest-preset-angular to 14.6.2 or later: this version has no zoneless setup that works on Angular 20 or later.';
      report(specifier, module, advice);
    } else if (JEST_ZONE.test(module)) {
      source.redirect(specifier, module.replace(JEST_ZONE, JEST_ZONELESS));
      source
        .identifiers('setupZoneTestEnv')
        .forEach((name) => source.replace(name, 'setupZonelessTestEnv'));
      report(specifier, module);
    } else if (!bareStatement) {
      report(specifier, module, 'Remove this import and the code that uses it.');
    } else {
      if (isJest) {
        const load = source.ts.isImportDeclaration(bareStatement)
          ? `import { setupZonelessTestEnv } from '${JEST_ZONELESS}';`
          : `const { setupZonelessTestEnv } = require('${JEST_ZONELESS}');`;
        // The old entry point read its options from this global.
        const options = source.identifiers('ngJest').length
          ? 'globalThis.ngJest?.testEnvironmentOptions'
          : '';
        source.replace(
          bareStatement,
          source.styled(options ? load : `${load}\nsetupZonelessTestEnv();`),
        );
        if (options) source.edits.append(source.styled(`\nsetupZonelessTestEnv(${options});\n`));
      } else if (ANALOG_ZONE.test(module) && keepsSnapshots(source)) {
        source.redirect(specifier, ANALOG_SNAPSHOTS);
      } else {
        source.remove(bareStatement);
      }
      report(specifier, module);
    }
  }
}

/** Analog's zone setup also registers its snapshot serializers, which have an entry of their own. */
function keepsSnapshots(source: SetupSource): boolean {
  const isLoaded = source.modules().some(({ specifier }) => specifier.text === ANALOG_SNAPSHOTS);
  return !isLoaded && !!installedFile(source.path, `${ANALOG_SNAPSHOTS}.js`);
}

/** Turns a setup file's choice of zone change detection into zoneless. */
export function replaceProviders(source: SetupSource, report: Report): void {
  const { ts } = source;
  const [zoned, zoneless] = ['provideZoneChangeDetection', 'provideZonelessChangeDetection'];
  for (const name of source.identifiers(zoned)) {
    const isImport = ts.isImportSpecifier(name.parent);
    if (isImport && source.identifiers(zoneless).length) {
      return report(name, zoned, `Keep only ${zoneless}() in this file.`);
    }
    if (isImport && name.parent.propertyName) {
      return report(name, zoned, `Replace it with ${zoneless}().`);
    }
    source.replace(name, zoneless);
  }
  for (const call of source.calls(zoned)) {
    // Its options are about zones, and the zoneless provider takes none.
    if (call.arguments.length) source.edits.remove(call.arguments.pos, call.end - 1);
    report(call, zoned);
  }
  for (const { parent } of source.calls('setupTestBed').length
    ? source.identifiers('zoneless')
    : []) {
    if (ts.isPropertyAssignment(parent) && parent.initializer.kind === ts.SyntaxKind.FalseKeyword) {
      source.replace(parent.initializer, 'true');
      report(parent, 'zoneless: false');
    }
  }
}

/** Edits a setup file so that it does without zone.js, and lists what tied it. */
export function makeZoneless(source: SetupSource): SetupTie[] {
  const ties: SetupTie[] = [];
  const report: Report = (node, name, advice) =>
    void ties.push({ ...placeAt(source.path, source.text, node.getStart()), name, advice });
  replaceModules(source, report);
  replaceProviders(source, report);
  for (const name of ZONE_ONLY) {
    const use = source
      .identifiers(name)
      .find((each) => !source.ts.isTypeOfExpression(each.parent) && !isFromLibrary(source, name));
    if (use) report(use, name, `Remove the code that uses ${name} from this setup file.`);
  }
  if (ties.length && !source.isValid()) {
    return ties.map((tie) => ({ ...tie, advice: 'Mend the syntax error in this file.' }));
  }
  return ties;
}

function isFromLibrary(source: SetupSource, name: string): boolean {
  return source
    .modules()
    .some(
      ({ specifier }) =>
        specifier.text === 'zoneless-testing' &&
        source
          .identifiers(name)
          .some((use) => use.pos >= specifier.parent.pos && use.end <= specifier.pos),
    );
}

/** Whether a setup file gives the TestBed zoneless change detection. */
export function providesZoneless(source: SetupSource): boolean {
  const ways = [
    'provideZonelessChangeDetection',
    'provideZonelessTesting',
    'setupZonelessTestEnv',
    'setupTestBed',
  ];
  return ways.some((name) => source.calls(name).length > 0);
}

/**
 * With `destroyAfterEach: false` a fixture lives until the next test starts. Zoneless, it can render
 * meanwhile, and an error between two tests ends a whole Karma run.
 */
export function resetAfterEachTest(source: SetupSource): boolean {
  const [call] = source.calls('initTestEnvironment');
  if (!call || !source.ts.isPropertyAccessExpression(call.expression)) return false;
  const keepsFixtures = /\bdestroyAfterEach:\s*false/.test(call.getText());
  if (!keepsFixtures || source.calls('resetTestingModule').length) return false;
  const code = `
// Without zone.js a fixture renders by itself, so it must not outlive its test.
afterEach(() => void ${call.expression.expression.getText()}.resetTestingModule());
`;
  source.edits.append(source.styled(source.text.endsWith('\n') ? code : `\n${code}`));
  return true;
}

/** Adds zoneless change detection to a file's `initTestEnvironment()`. False if it has none. */
export function addZonelessProvider(source: SetupSource): boolean {
  const { ts } = source;
  const modules = source.calls('initTestEnvironment')[0]?.arguments[0];
  if (!modules) return false;
  const needed = ['NgModule', 'provideZonelessChangeDetection'];
  source.addImport(
    '@angular/core',
    needed.filter((name) => !source.identifiers(name).length),
  );
  const statement = source.tree.statements.find(({ end }) => end >= modules.end)!;
  const metadata = '{ providers: [provideZonelessChangeDetection()] }';
  const declaration = /\.[cm]?js$/.test(source.path)
    ? `class ZonelessTestModule {}\nNgModule(${metadata})(ZonelessTestModule);`
    : `@NgModule(${metadata})\nclass ZonelessTestModule {}`;
  // The comments above the statement are about it, so they stay with it.
  const start =
    ts.getLeadingCommentRanges(source.text, statement.pos)?.[0]?.pos ?? statement.getStart();
  source.edits.appendRight(start, source.styled(`${declaration}\n\n`));
  if (ts.isArrayLiteralExpression(modules) && modules.elements.length) {
    source.edits.appendLeft(modules.elements.at(-1)!.end, ', ZonelessTestModule');
  } else {
    source.replace(modules, `[${modules.getText()}, ZonelessTestModule]`);
  }
  return true;
}
