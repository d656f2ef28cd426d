import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { describe, expect, it, onTestFinished } from 'vitest';
import plugin from '../../../eslint';

const config = [{ languageOptions: { parser: tseslint.parser } }, plugin.configs.recommended];
const IMPORTS = `import { fakeAsync, mockClock, mount, settle, tick, tickAsync as advance } from 'zoneless-testing';
import * as zt from 'zoneless-testing';
import { inject } from '@angular/core/testing';
`;

const lint = (code, file = 'a.spec.ts') => new Linter().verify(code, config, file);
const rulesHit = (code) =>
  lint(code).map(({ ruleId, message }) => ruleId?.split('/')[1] ?? message);
const fix = (code) =>
  new Linter().verifyAndFix(IMPORTS + code, config, 'a.spec.ts').output.slice(IMPORTS.length);

describe('the recommended config', () => {
  it('leaves product code alone', () => {
    const config = [{ files: ['**/*.ts'] }, plugin.configs.recommended];
    expect(new Linter().verify(`import 'zone.js';`, config, 'main.ts')).toEqual([]);
  });

  it('turns on every rule', () => {
    expect(Object.keys(plugin.configs.recommended.rules).sort()).toEqual(
      Object.keys(plugin.rules).map((name) => `zoneless-testing/${name}`),
    );
  });
});

describe('no-zone-helpers', () => {
  it.each([
    `import { fakeAsync } from '@angular/core/testing';`,
    `import { tick as advance, TestBed } from '@angular/core/testing';`,
    `import * as testing from '@angular/core/testing'; testing.flush();`,
    `export { waitForAsync } from '@angular/core/testing';`,
    `import { resetFakeAsyncZone } from '@angular/core/testing';`,
    `import { provideZoneChangeDetection } from '@angular/core';`,
    `import 'zone.js/testing';`,
    `require('zone.js');`,
    `import('zone.js');`,
    `import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone';`,
  ])('reports %s', (code) => expect(rulesHit(code)).toEqual(['no-zone-helpers']));

  it.each([
    `import { fakeAsync, flush } from 'zoneless-testing';`,
    `import { tick } from './clock';`,
    `import * as testing from '@angular/core/testing'; testing.TestBed.tick();`,
    `import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless';`,
  ])('accepts %s', (code) => expect(rulesHit(code)).toEqual([]));

  it('says what to do', () => {
    expect(lint(`import { tick } from '@angular/core/testing';`)[0].message).toBe(
      "Angular's tick needs zone.js. Run `npx zoneless-testing migrate` to use the one from 'zoneless-testing'.",
    );
  });
});

describe('no-unawaited-wait', () => {
  // `«…»` marks what the fix inserts.
  it.each([
    `it('a', «async »() => { «await »settle(); «await »advance(5); «await »zt.whenStable(); });`,
    `it('a', fakeAsync(«async »function () { «await »tick(); }));`,
    `it('a', fakeAsync(inject([A], «async »(a) => { «await »tick(); })));`,
    `it.each([1])('a', «async »(ms) => { «await »advance(ms); });`,
    `beforeEach(«async »() => { «await »fixture.whenStable().then(() => check()); });`,
    `it('a', async () => { ready && «await »settle(); });`,
    `let clock; beforeEach(() => { clock = mockClock(); }); it('a', «async »() => { «await »clock.tick(1); });`,
    `it('a', async () => { const card = await mount(Card); «await »card.setInputs({}); });`,
    `it('a', async () => { const { element, setInputs } = await mount(Card); «await »setInputs({}); });`,
    `let set; beforeEach(async () => { ({ setInputs: set } = await mount(Card)); }); it('a', «async »() => { «await »set({}); });`,
    `it('a', async () => { «await »page.byText('a').doubleClick(); «await »page.inDocument().press('Escape'); });`,
    `it('a', async () => { const card = await mount(Card); «await »card.stubOf(A).emit('b'); «await »zt.showDeferred(card.fixture, 'error'); });`,
    `import { mountRoute } from 'zoneless-testing/router';
     it('a', async () => { const app = await mountRoute([], '/'); «await »app.navigate('/b'); router.navigate([]); });`,
    `it('a', async () => { «await »page.byRole('row').nth(1).click(); });`,
    `it('a', async () => { const name = page.byLabel('Name'); «await »name?.fill('x'); });`,
    `class Page { save = this.byRole('button'); async submit() { «await »this.save.click(); } }
     it('a', async () => { const page = new Page(); «await »page.save.click(); «await »page.submit(); });`,
    `const inner = () => tick(); async function outer() { await inner(); }
     it('a', «async »() => { «await »outer(); });`,
  ])('fixes %s', (marked) => {
    expect(fix(marked.replace(/«.*?»/g, ''))).toBe(marked.replace(/[«»]/g, ''));
  });

  it.each([
    `it('a', (done) => { settle(); done(); });`,
    `function helper() { tick(); }`,
    `describe('a', () => { settle(); });`,
    `it('a', (): void => { settle(); });`,
    `it('a', async () => { expect(() => { tick(); }).not.toThrow(); });`,
    `it('a', async () => { [1].forEach((ms) => { tick(ms); }); });`,
    `it('a', async () => { [1].forEach((ms) => tick(ms)); });`,
    `it('a', async () => { [1].forEach(async (ms) => { await tick(ms); }); });`,
  ])('reports, but will not hide behind an async, %s', (code) => {
    expect(rulesHit(IMPORTS + code)).toEqual(['no-unawaited-wait']);
    expect(fix(code)).toBe(code);
  });

  it.each([
    `it('a', () => settle());`,
    `it('a', async () => { const done = advance(1); await done; void settle(); });`,
    `it('a', () => { request.flush({}); appRef.tick(); button.click(); });`,
    `it('a', () => { const tick = () => {}; tick(); });`,
    `it('a', () => { page.byRole('button').element().click(); });`,
    `it('a', async () => { const { setInputs } = other(), { emitted } = await mount(Card); setInputs(); emitted('a'); });`,
    `it('a', () => { let a = b, b = a; a.click(); });`,
  ])('accepts %s', (code) => expect(rulesHit(IMPORTS + code)).toEqual([]));

  it('knows a page object from another file by its type', () => {
    const folder = mkdtempSync(join(tmpdir(), 'lint-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const spec = `import { page } from './page';\npage.save.click();\npage.open();\npage.save.text();`;
    writeFileSync(join(folder, 'a.spec.ts'), spec);
    writeFileSync(join(folder, 'tsconfig.json'), '{ "compilerOptions": { "lib": ["es2022"] } }');
    writeFileSync(
      join(folder, 'page.ts'),
      `declare class Locator { click(): Promise<void>; text(): string }
       declare class PageObject<C> { component: C }
       declare class Page extends PageObject<string> { save: Locator; open(): Promise<void> }
       export declare const page: Page;`,
    );
    const typed = {
      languageOptions: { parserOptions: { project: true, tsconfigRootDir: folder } },
    };
    const found = new Linter({ cwd: folder }).verify(
      spec,
      [...config, typed],
      join(folder, 'a.spec.ts'),
    );
    expect(found.map(({ message }) => message)).toEqual([
      'click() is not awaited, so the test goes on before it has finished.',
      'open() is not awaited, so the test goes on before it has finished.',
    ]);
  });
});

describe('prefer-settle', () => {
  it.each([
    `fixture.detectChanges();`,
    `this.hostFixture.detectChanges();`,
    `const f = TestBed.createComponent(A); f.detectChanges();`,
    `function render(f: ComponentFixture<A>) { f.detectChanges(); }`,
  ])('reports %s', (code) => expect(rulesHit(code)).toEqual(['prefer-settle']));

  it("accepts a component's own change detector", () => {
    expect(rulesHit(`class Host { update() { this.cdr.detectChanges(); } }`)).toEqual([]);
  });

  it('suggests either wait, and applies neither by itself', () => {
    const code = `it('a', () => { fixture.detectChanges(); });`;
    expect(lint(IMPORTS + code)[0].suggestions.map(({ fix }) => fix.text)).toEqual([
      'async () => { await settle(fixture)',
      'async () => { await fixture.whenStable()',
    ]);
    expect(fix(code)).toBe(code);
  });
});

describe('no-real-sleep', () => {
  it.each([
    `it('a', async () => { await new Promise((resolve) => setTimeout(resolve, 50)); });`,
    `it('a', wrap(async () => { await new Promise<void>((r) => { window.setTimeout(() => r()); }); }));`,
    `const sleep = (ms) => new Promise((r) => setTimeout(r, ms)); it('a', async () => { await sleep(5); });`,
    `import { setTimeout as sleep } from 'node:timers/promises'; it('a', async () => { await sleep(5); });`,
    `import { firstValueFrom, timer } from 'rxjs'; it('a', async () => { await firstValueFrom(timer(5)); });`,
    `it('a', (done) => { setTimeout(() => { check(); done(); }, 50); });`,
    `beforeEach((done) => { setTimeout(done, 50); });`,
  ])('reports %s', (code) => expect(rulesHit(code)).toEqual(['no-real-sleep']));

  it.each([
    `it('a', () => { const api = { load: () => new Promise((r) => setTimeout(r, 50)) }; });`,
    `it('a', () => { stub(async () => { await new Promise((r) => setTimeout(r, 50)); }); });`,
    `it('a', () => { setTimeout(() => count.set(1), 1000); });`,
    `it.each([1])('a', (ms) => { setTimeout(() => count.set(ms), ms); });`,
    `const loop = () => loop(); it('a', async () => { await loop(); });`,
  ])('accepts %s', (code) => expect(rulesHit(code)).toEqual([]));
});
