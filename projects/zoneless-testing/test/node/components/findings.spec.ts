import { describe, expect, it } from 'vitest';
import { checkComponents } from '../../../migrate/cli/check-components';
import { findComponentFaults } from '../../../migrate/components';
import { Workspace } from '../engine/support/workspace';

const IMPORTS = `import { ApplicationRef, ChangeDetectorRef, Component, Directive, HostBinding, inject, Injectable, NgZone, Renderer2 } from '@angular/core';
import { FormControl } from '@angular/forms';
import { BehaviorSubject, debounceTime, finalize, Observable, of, switchMap, tap } from 'rxjs';
declare const data: Observable<number>;
declare const load: () => Promise<number>;
`;
const MARK = 'this.cdr.markForCheck()';

/** Whether `a` is found, the template, and the class's code. */
const CASES: [boolean, string, string][] = [
  [true, '{{ a }}', 'm() { data.subscribe({ error: () => (this.a = 1), next: () => MARK }); }'],
  [false, '{{ a }}', 'm() { data.pipe(finalize(() => MARK)).subscribe(() => (this.a = 1)); }'],
  [
    true,
    '{{ a }}',
    'm() { data.pipe(tap(() => this.a++), switchMap(() => data)).subscribe(() => MARK); }',
  ],
  [false, '{{ a }}', 'b = data.pipe(tap(() => this.a++));'],
  [false, '{{ a }}', 'm() { of(1).subscribe(() => this.a++); }'],
  [false, '{{ a }}', 'm(c: FormControl) { c.valueChanges.subscribe(() => this.a++); }'],
  [
    true,
    '{{ a }}',
    'm(c: FormControl) { c.valueChanges.pipe(debounceTime(1)).subscribe(() => this.a++); }',
  ],
  [false, '{{ a }}', 'm() { load().then(() => this.a++).finally(() => MARK); }'],
  [false, '{{ a }}', 'async m() { this.a++; await load(); }'],
  [true, '{{ a }}', 'async m() { await load(); this.a++; await load(); MARK; }'],
  [true, '{{ a }}', 'async m() { try { await load(); MARK; } catch { this.a++; } }'],
  [false, '{{ a }}', 'async m() { try { this.a = await load(); return; } finally { MARK; } }'],
  [
    false,
    '{{ a }}',
    'async m() { await this.n(); MARK; } private async n() { this.a = await load(); }',
  ],
  [false, '{{ a }}{{ b | async }}', 'b = data; m() { this.b.subscribe(() => this.a++); }'],
  [false, '{{ a }}', 'm() { setTimeout(this.n); } n() { this.a++; }'],
  [
    false,
    '{{ n() | async }}',
    'm() { setTimeout(() => this.a++); } n() { return data.pipe(tap(() => this.a)); }',
  ],
  [true, '{{ a }}', 'm() { setTimeout(this.n.bind(this)); } n() { this.a++; }'],
  [true, '{{ a }}', 'm() { this.n(() => this.a++); } n(done: () => void) { setTimeout(done); }'],
  [true, '{{ a }}', 'm() { const self = this; setTimeout(function () { self.a++; }); }'],
  [true, '{{ a }}', 'm(reader: FileReader) { reader.onload = () => this.a++; }'],
  [
    true,
    '{{ a }}',
    `m(renderer: Renderer2) { renderer.listen('window', 'resize', () => this.a++); }`,
  ],
  [
    false,
    '{{ a }}',
    'm(zone: NgZone) { zone.runOutsideAngular(() => setTimeout(() => this.a++)); }',
  ],
  [true, '{{ a }}', 'm(zone: NgZone, map: any) { map.on(() => zone.run(() => this.a++)); }'],
  [
    false,
    '{{ a }}{{ b | async }}',
    'b = new BehaviorSubject(0); m() { setTimeout(() => this.b.next(this.a++)); }',
  ],
  [false, '@for (a of [1]; track a) { {{ a }} }', 'm() { setTimeout(() => this.a++); }'],
  [true, '@for (a of [1]; track a) { {{ this.a }} }', 'm() { setTimeout(() => this.a++); }'],
  [true, '@let b = a; @defer { {{ b }} }', 'm() { setTimeout(() => this.a++); }'],
  [
    true,
    '<b *ngFor="let b of a"></b>',
    'm() { setTimeout(() => this.a.forEach((b: any) => b.c++)); }',
  ],
  [false, '@if (a) {}', 'm() { setTimeout(() => this.a.b++); }'],
  [
    true,
    '',
    `@HostBinding('title') get b() { return this.a; } m() { setTimeout(() => this.a++); }`,
  ],
  [
    false,
    '{{ a }}',
    'm() { setTimeout(() => this.a++); } // zoneless-testing-ignore: drawn by hand',
  ],
];

describe('a write in a component', () => {
  const classes = CASES.map(
    ([, template, code], index) => `@Component({ template: '${template}' })
class C${index} { a: any; cdr = inject(ChangeDetectorRef); ${code.replaceAll('MARK', MARK)}
}`,
  );
  const workspace = new Workspace({ 'a.ts': IMPORTS + classes.join('\n') }, { installed: true });
  const { findings, skipped } = findComponentFaults({ cwd: workspace.root });

  it.each(CASES.map((each, index) => [...each, index]))(
    'found: %s, in %s with %s',
    (isFound, _, __, index) => {
      const own = findings.filter(({ component }) => component === `C${index}`);
      expect(own.map(({ field }) => field)).toEqual(isFound ? ['a'] : []);
      expect(skipped).toEqual([]);
    },
  );
});

describe('check --components', () => {
  function check(files, json = false) {
    const { root } = new Workspace(files, { installed: true });
    let text = '';
    const stdout = { write: (more) => (text += more) };
    const code = checkComponents({ paths: [], json }, root, { stdout, stderr: { write() {} } });
    return { code, text };
  }
  const FILES = {
    'cart.ts': `import { Injectable } from '@angular/core';
@Injectable() export class Cart {
  total = 0;
  load() { fetch('/').then(() => this.total++); }
}`,
    'shelf.html': '{{ items.length }} {{ cart.total }}',
    'shelf.ts': `import { ApplicationRef, Component, inject, NgZone } from '@angular/core';
import { Cart } from './cart';
@Component({ templateUrl: './shelf.html' })
export class Shelf {
  cart = inject(Cart);
  items: string[] = [];
  constructor(zone: NgZone, app: ApplicationRef) {
    setTimeout(() => {
      this.items.push('tea');
    });
    zone.onStable.subscribe();
    app.isStable.subscribe();
  }
}`,
    'shelf.spec.ts': `import { Component } from '@angular/core';
@Component({ template: '{{ a }}' }) class Host { a = 0; b = setTimeout(() => this.a++); }`,
  };

  it('lists each place with its field and advice, by component, and leaves specs out', () => {
    expect(check(FILES)).toEqual({
      code: 1,
      text: `Shelf
  cart.ts:4:34  \`Cart.total\` is written in the promise at line 4, and Angular is not told.
  Keep it in a signal: a service cannot mark the views that show it.
  shelf.ts:9:7  \`items\` is changed in place in the timer at line 8, and Angular is not told.
  Keep it in a signal, or call markForCheck() after changing it.
  shelf.ts:11:10  \`NgZone.onStable\` never emits without zone.js.
  Use afterNextRender() or afterEveryRender() to run code after a render.

3 findings in 1 class (1 component or directive checked).
Next: npx zoneless-testing migrate --fix-components
A comment with zoneless-testing-ignore on its line silences a finding.
`,
    });
  });

  it('gives the same as JSON', () => {
    const { exitCode, components } = JSON.parse(check(FILES, true).text);
    expect([exitCode, components.length, components[0].component]).toEqual([1, 1, 'Shelf']);
    expect(components[0].findings[1]).toMatchObject({
      path: 'shelf.ts',
      line: 9,
      field: 'items',
      kind: 'silent-write',
    });
  });

  it.each([
    [`template: ''`, 0, 'Nothing that needs zone.js was found (1 component or directive checked).'],
    [
      `template: '<a></b>'`,
      1,
      'a.ts: In A, its template has an error at line 1: Unexpected closing tag',
    ],
    [`templateUrl: 'gone.html'`, 1, 'a.ts: In A, gone.html cannot be read.'],
    ['template: make()', 1, 'a.ts: In A, its template is not a constant string.'],
  ])('passes only if it could read all: %s', (metadata, code, text) => {
    const files = { 'a.ts': `@Component({ ${metadata} }) class A {}` };
    expect(check(files)).toEqual({ code, text: expect.stringContaining(text) });
  });

  it('follows a row that the template hands to a method', () => {
    const code = `interface Row { busy: boolean }
@Component({ template: '@for (row of rows; track row) { <a (click)="save(row)">{{ row.busy }}</a> }' })
class A { rows: Row[] = []; save(row: Row, other: { busy: boolean }) {
  setTimeout(() => (row.busy = false));
  setTimeout(() => (other.busy = false));
} }`;
    expect(check({ 'a.ts': code }).text).toMatch(
      /a\.ts:4:21 {2}`rows` is changed in place[^]*1 finding/,
    );
  });

  it('ends where the ways to a write multiply', () => {
    const methods = [1, 2, 3, 4, 5, 6].map(
      (at) => `m${at}() { ${`this.m${at + 1}();`.repeat(30)} }`,
    );
    const code = `@Component({ template: '{{ a }}' }) class A {
      a = 0; b = setTimeout(() => this.m1()); ${methods.join(' ')} m7() { this.a++; } }`;
    expect(check({ 'a.ts': code }).text).toContain('1 finding in 1 class');
  });

  it('refuses paths with no product code', () => {
    expect(() => check({ 'a.spec.ts': '' })).toThrow('No product code was found in');
  });
});
