import { describe, expect, it } from 'vitest';
import { planComponentFixes } from '../../../migrate/components';
import { applyPlan } from '../../../migrate/engine';
import { compileErrors, Workspace } from '../engine/support/workspace';

const component = (name, members, heritage = '') => `import { Component } from '@angular/core';
@Component({ template: '{{ a }}' })
export class ${name}${heritage} {
${members}
}
`;
const WRITES = `  a = 0;\n  m() { setTimeout(() => { this.a++; }); }`;

const FILES = {
  'styled.ts': Buffer.from(
    `\uFEFFimport {
\tComponent,
\tinject,
\tNgZone,
} from "@angular/core"
@Component({ template: "{{ a }}{{ b }}" })
export class Styled { // é
\treadonly #zone = inject(NgZone)
\ta = 0
\tb = 0
\tm(load: () => Promise<number>) {
\t\tsetTimeout(() => (this.a = 1))
\t\tsetTimeout(() => {
\t\t\tif (this.#zone) this.a++
\t\t\tthis.b++ // last
\t\t})
\t\treturn load().then((a) => (this.a = a))
\t}
}
`.replaceAll('\n', '\r\n'),
    'utf16le',
  ),
  'built.ts': component('Built', `${WRITES}\n  constructor(readonly b: string) {}`),
  'built.spec.ts': `import { Built } from './built';\nclass Sub extends Built { cdr = 1; }\nnew Sub('b');`,
  'base.ts': component('Base', WRITES),
  'heir.ts': `import { Base } from './base';\n${component('Heir', '  n() { setTimeout(() => { this.a--; }); }', ' extends Base')}`,
  'sound.ts': component('Sound', '  a = 0;\n  m() { this.a++; }'),
  'clash.ts': `export const inject = 1;\n${component('Clash', WRITES)}`,
  'late.ts': component('Late', '  a = 0;\n  async m() { return (this.a = await 1); }'),
};

describe('mending components', () => {
  const workspace = new Workspace(FILES, { installed: true });
  const plan = planComponentFixes({ cwd: workspace.root });
  applyPlan({ cwd: workspace.root, ...plan });

  it("follows the file's encoding and style, with one call for a run of writes", () => {
    expect(workspace.bytes('styled.ts').toString('utf16le')).toBe(
      `\uFEFFimport {
\tChangeDetectorRef,
\tComponent,
\tinject,
\tNgZone,
} from "@angular/core"
@Component({ template: "{{ a }}{{ b }}" })
export class Styled { // é
\treadonly #cdr = inject(ChangeDetectorRef)
\treadonly #zone = inject(NgZone)
\ta = 0
\tb = 0
\tm(load: () => Promise<number>) {
\t\tsetTimeout(() => {
\t\t\tthis.a = 1
\t\t\tthis.#cdr.markForCheck()
\t\t})
\t\tsetTimeout(() => {
\t\t\tif (this.#zone) this.a++
\t\t\tthis.b++ // last
\t\t\tthis.#cdr.markForCheck()
\t\t})
\t\treturn load().then((a) => {
\t\t\tthis.#cdr.markForCheck()
\t\t\treturn (this.a = a)
\t\t})
\t}
}
`.replaceAll('\n', '\r\n'),
    );
  });

  it('keeps a class working that a spec builds with new', async () => {
    await import('@angular/compiler');
    const { code } = await import('esbuild').then(({ transform }) =>
      transform(workspace.read('built.ts').replace(/^@Component.*/m, ''), { loader: 'ts' }),
    );
    workspace.write({ 'built.mjs': code });
    const { Built } = await import(workspace.path('built.mjs'));
    const built = new Built('b');
    built.m();
    await expect.poll(() => built.a).toBe(1);
    expect(code).toContain('this.changeDetector?.markForCheck()');
  });

  it('compiles, in a class and its heir too', () => {
    expect(compileErrors([workspace], [])).toEqual([]);
    expect(workspace.read('heir.ts')).toContain('markForCheck()');
  });

  it('touches no other file, and lists what it left with the reason', () => {
    expect(plan.changes.map(({ path }) => workspace.name(path)).sort()).toEqual([
      'base.ts',
      'built.ts',
      'heir.ts',
      'styled.ts',
    ]);
    expect(plan.unfixed.map(({ component, advice }) => `${component}: ${advice}`)).toEqual([
      expect.stringMatching(/^Clash: The edit would not compile: .*'inject'/),
      expect.stringMatching(/^Late: No call can be added beside this write\. Keep it in a signal/),
    ]);
  });

  it('changes nothing in a second run', () => {
    expect(planComponentFixes({ cwd: workspace.root }).changes).toEqual([]);
  });
});
