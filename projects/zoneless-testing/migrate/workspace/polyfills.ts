import { dirname, join } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { placeAt, type Draft } from './draft';
import { nodeAt, removeItem, setValue } from './json';
import { installedFile, installedJson, relativePath, sourceFileAt } from './paths';
import { SetupSource } from './setup-source';
import { compileWithSpecs, excludeFromProduct } from './tsconfig';
import { optionPath, optionSets, type Target, type TargetOptions } from './targets';
import type { BuilderSuite, Workspace } from './workspace';
import { loadsZone, makeZoneless, type SetupTie } from './zoneless-setup';

/** The configuration that is added to a build target for the tests' use. */
const TEST_CONFIGURATION = 'zoneless-test';

/** Only test targets are checked: another builder may give this option any type. */
const listOf = ({ polyfills }: TargetOptions): string[] =>
  [polyfills].flat().filter((entry) => typeof entry === 'string');

/** Whether any target that does not run tests has a file among its polyfills. */
export function isProductPolyfill({ targets }: Workspace, file: string): boolean {
  return targets
    .filter(({ builder }) => !/:(karma|unit-test|jest)$|\/jest:run$/.test(builder))
    .some((target) =>
      optionSets(target)
        .flatMap(({ options }) => listOf(options))
        .some((entry) => sourceFileAt(optionPath(target, entry)) === file),
    );
}

/** Takes zone.js out of the polyfills of one suite, and leaves the application's as they are. */
export class PolyfillRemoval {
  readonly ties: SetupTie[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly workspace: Workspace,
    private readonly suite: BuilderSuite,
  ) {}

  /** Makes the edits, and fills `ties`. */
  run(): this {
    const { target } = this.suite;
    for (const { options, at } of optionSets(target)) {
      if (options.polyfills !== undefined) {
        this.cleanOwn(options, [...at, 'polyfills']);
      } else if (this.suite.kind === 'unit-test' && target.options.polyfills === undefined) {
        if (options === target.options || options.buildTarget) this.overrideInherited(options, at);
      }
    }
    return this;
  }

  private report(target: Target, at: JSONPath, name: string, advice?: string): void {
    const text = this.draft.original(target.file);
    const node = nodeAt(text, at) ?? nodeAt(text, target.at)!;
    const origin = nodeAt(text, at.slice(0, at.indexOf('polyfills') + 1)) ? '' : ', from nx.json';
    this.ties.push({ ...placeAt(target.file, text, node.offset), name: name + origin, advice });
  }

  /** What the tests should load in place of a polyfill: itself, another file, or nothing. */
  private replacementFor(owner: Target, at: JSONPath, entry: string): string | undefined {
    const { draft, workspace, suite } = this;
    if (loadsZone(entry)) return void this.report(owner, at, entry);
    const file = sourceFileAt(optionPath(owner, entry));
    if (!file) return entry;
    const source = new SetupSource(workspace.ts, file, draft.read(file));
    const ties = makeZoneless(source);
    this.ties.push(...ties);
    if (!ties.length) return entry;
    const text = source.edits.toString();
    if (!isProductPolyfill(workspace, file)) {
      draft.write(file, text);
      return entry;
    }
    if (!new SetupSource(workspace.ts, file, text).tree.statements.length) return undefined;
    const copy = draft.create(
      join(dirname(file), 'test-polyfills'),
      file.slice(file.lastIndexOf('.')),
      text,
    );
    compileWithSpecs(draft, suite, copy);
    excludeFromProduct(draft, workspace, suite, copy);
    return relativePath(owner.base, copy);
  }

  private cleanOwn(options: TargetOptions, at: JSONPath): void {
    const { target } = this.suite;
    const isList = Array.isArray(options.polyfills);
    const entries = listOf(options).map((entry, index) => {
      const replacement = this.replacementFor(target, isList ? [...at, index] : at, entry);
      return { entry, index, replacement };
    });
    if (!nodeAt(this.draft.read(target.file), at)) {
      // Inherited from nx.json, which other projects may still need as it is.
      if (entries.every(({ entry, replacement }) => entry === replacement)) return;
      const kept = entries.flatMap(({ replacement }) => replacement ?? []);
      return this.draft.update(target.file, (text) => setValue(text, at, kept));
    }
    // From the end, so that the indexes hold.
    for (const { entry, index, replacement } of entries.reverse()) {
      if (replacement === entry) continue;
      this.draft.update(target.file, (text) => {
        if (!isList) return setValue(text, at, replacement ?? []);
        return replacement
          ? setValue(text, [...at, index], replacement)
          : removeItem(text, at, index);
      });
    }
  }

  /** The unit-test builder takes its polyfills from a build target. */
  private overrideInherited(options: TargetOptions, at: JSONPath): void {
    const { draft, workspace } = this;
    const { target } = this.suite;
    const [project, name, configurations] = (options.buildTarget ?? '::development').split(':');
    const build = workspace.targets.find(
      (each) => each.project === (project || target.project) && each.name === (name || 'build'),
    );
    if (!build) return;
    const chosen = (configurations || build.defaultConfiguration || '').split(',').filter(Boolean);
    const last = chosen.findLast((each) => build.configurations[each]?.polyfills !== undefined);
    const inherited = last ? build.configurations[last]! : build.options;
    const from = [...build.at, ...(last ? ['configurations', last] : ['options']), 'polyfills'];
    const isLibrary = /ng-packagr|:package$/.test(build.builder);

    const known = this.ties.length;
    const polyfills = listOf(inherited).flatMap(
      (entry) => this.replacementFor(build, from, entry) ?? [],
    );
    if (inherited.polyfills === undefined && this.injectsInstalledZone()) {
      const advice =
        isLibrary && !this.hasPolyfillsOption()
          ? 'This builder loads zone.js for a library whenever it is installed. Uninstall it, or point `buildTarget` at an application\'s target that has `"polyfills": []`.'
          : undefined;
      this.report(target, at, 'zone.js, which the builder loads because it is installed', advice);
    }
    if (this.ties.length === known) return;

    if (this.hasPolyfillsOption()) {
      draft.update(target.file, (text) => setValue(text, [...at, 'polyfills'], polyfills));
      return;
    }
    const configuration = [...build.at, 'configurations', TEST_CONFIGURATION];
    draft.update(build.file, (text) => setValue(text, configuration, { polyfills }));
    const specifier = `${build.project}:${build.name}:${[...new Set([...chosen, TEST_CONFIGURATION])].join(',')}`;
    draft.update(target.file, (text) => setValue(text, [...at, 'buildTarget'], specifier));
  }

  private hasPolyfillsOption(): boolean {
    const schema = '@angular/build/src/builders/unit-test/schema.json';
    return !!installedJson<{ properties: TargetOptions }>(this.suite.root, schema)?.properties
      .polyfills;
  }

  /** Where no target lists polyfills, the builder's Vitest runner may load an installed zone.js. */
  private injectsInstalledZone(): boolean {
    const runner = '@angular/build/src/builders/unit-test/runners/vitest/build-options.js';
    const path = installedFile(this.suite.root, runner);
    return (
      this.suite.runner === 'vitest' &&
      !!installedFile(this.suite.root, 'zone.js') &&
      !!path &&
      /[rR]esolve\(['"]zone\.js['"]/.test(this.draft.original(path))
    );
  }
}
