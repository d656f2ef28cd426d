import { beforeAll, describe, expect, it } from 'vitest';
import { needlessWaits } from '../../../migrate/engine/modern/merge-waits';
import { compileErrors, Workspace } from './support/workspace';

const PRODUCT = `import { ChangeDetectionStrategy, Component, Input, signal } from '@angular/core';
import { debounceTime, Subject } from 'rxjs';
@Component({ selector: 'app-search', changeDetection: ChangeDetectionStrategy.Eager, template: '{{ rows() }}{{ note }}' })
export class Search {
  @Input() note = '';
  @Input() set query(text: string) { this.typed.next(text); }
  readonly rows = signal<string[]>([]);
  private readonly typed = new Subject<string>();
  constructor() { this.typed.pipe(debounceTime(300)).subscribe((text) => this.rows.set([text])); }
}`;

const spec = (tests, host = `query = '';`, template = '<app-search [query]="query" />') =>
  `import { ChangeDetectionStrategy, Component } from '@angular/core';
import { ComponentFixture, fakeAsync, flushMicrotasks, TestBed, tick, waitForAsync } from '@angular/core/testing';
import { Search } from './search';

@Component({ imports: [Search], changeDetection: ChangeDetectionStrategy.Eager, template: \`${template}\` })
class Host {
  ${host}
}

describe('search', () => {
  let fixture: ComponentFixture<Host>;
  let host: Host;
  const rows = () => fixture.nativeElement.textContent;

  beforeEach(() => {
    fixture = TestBed.createComponent(Host);
    host = fixture.componentInstance;
  });

${tests}
});
`;

const LISTS = `  it('lists matches after a pause', fakeAsync(() => {
    host.query = 'ada';
    fixture.detectChanges();
    tick();
    fixture.detectChanges();
    tick(300);
    fixture.detectChanges();
    expect(rows()).toEqual('ada');
  }));`;
const EMPTY = `  it('starts empty', fakeAsync(() => {
    fixture.detectChanges();
    flushMicrotasks();
    expect(rows()).toEqual('');
  }));`;
const LEAVES_TIMER = `  it('waits', fakeAsync(() => {
    host.query = 'a';
    fixture.detectChanges();
    expect(rows()).toBe('');
  }));`;
const WRITES = `  it('writes', () => {
    const own = TestBed.createComponent(Search);
    own.detectChanges();
    own.componentInstance.note = 'a';
    own.detectChanges();
    own.componentInstance.rows().push('b');
    own.detectChanges();
    expect(own.nativeElement.textContent).toBe('ba');
    expect([host, rows]).toBeDefined();
  });`;
const READS_HOST = `  it('a', () => { host.query = 'a'; expect(rows()).toBe(''); });`;

const SPECS = {
  design: spec(`${LISTS}\n\n${EMPTY}`),
  hoisted: spec(`${LISTS}\n\n${LISTS.replace('lists', 'also lists')}`),
  leftover: spec(LEAVES_TIMER),
  writes: spec(WRITES),
  multiline: spec(`  it('sets', () => {
    const own = TestBed.createComponent(Search);
    own.detectChanges();
    own.componentInstance.query = [
      \`a
  b\`,

      'c',
    ][0];
    own.componentInstance.note =
      'd' +
      'e';
    own.detectChanges();
    expect([own.nativeElement.textContent, rows(), host.query]).toEqual(['de', '', '']);
  });`),
  shorthand: spec(
    WRITES.replace(`note = 'a'`, 'note = note').replace('{\n', `{\n    const note = 'a';\n`),
  ),
  helper: spec(`  function show() {
    fixture.detectChanges();
  }
  it('one', () => { show(); expect(rows()).toBe(''); });
  it('other', () => { show(); expect(host).toBeDefined(); });
  it('third', () => { fixture.detectChanges(); expect(rows()).toBe(''); });`),
  chain: spec(`  it('nests', waitForAsync(() => {
    fixture.detectChanges();
    fixture.whenStable().then(() => {
      // Rendered by now.
      const text = rows();

      fixture.whenStable().then(() => {
        expect([text, host.query]).toEqual(['', \`
      \`.trim()]);
      });
    });
  }));`),
  harness: `import { ComponentHarness, HarnessLoader } from '@angular/cdk/testing';
declare const loader: HarnessLoader;
class Box extends ComponentHarness { static hostSelector = 'b'; }
it('a', () => {
  loader.getHarness(Box).then((box) => {
    expect(box).toBeDefined();
  });
});`,
  fields: spec(
    `  it('a', () => {
    host.query += 'a';
    host.count++;
    host.user = { name: host.query };
    host.tags = [...host.tags, 'b'];
    host.shown = 1;
    host.maybe = 'a';
    expect(host.maybe.length + host.count + rows()).toBeDefined();
  });`,
    `query = '';
  count: number = 0;
  user?: { name: string };
  tags!: string[];
  shown = 0;
  maybe: string | null = null;`,
    `<app-search [query]="query + user?.name" (click)="shown = count" [note]="maybe!" />
    @for (query of tags; track query) { {{ query }} {{ this.count }} }`,
  ),
  assigned: spec(`${READS_HOST}\n  it('b', () => { Object.assign(host, { query: 'b' }); });`),
  untyped: spec(`${READS_HOST}\n  it('b', () => { (host as any).query = 'b'; });`),
  overridden: spec(
    `${READS_HOST}\n  it('b', () => { TestBed.overrideTemplate(Host, '{{ query }}'); });`,
  ),
};

// One program for all cases, as it takes longer to load Angular's types than to migrate them.
function migrate(optionsFor: (workspace: Workspace) => object = () => ({}), specs: object = SPECS) {
  const files = Object.entries(specs).map(([name, text]) => [`${name}.spec.ts`, text]);
  const workspace = new Workspace(
    { 'search.ts': PRODUCT, ...Object.fromEntries(files) },
    { installed: true },
  );
  const plan = workspace.migrate({ whenStable: true, ...optionsFor(workspace) });
  return { workspace, plan, text: (name) => workspace.read(`${name}.spec.ts`) };
}

describe('the modern form', { timeout: 60_000 }, () => {
  let read, verified;
  beforeAll(() => {
    read = migrate();
    verified = migrate(() => ({ verified: true }));
  }, 120_000);

  it('has no wrapper, one wait for each step, and a signal in the host', () => {
    for (const { text } of [read, verified]) {
      expect(text('design'))
        .toContain(`import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { ComponentFixture, TestBed } from '@angular/core/testing';
import { mockClock, settle, tickAsync } from 'zoneless-testing';`);
      expect(text('design')).toContain(
        `[query]="query()" />\` })\nclass Host {\n  query = signal('');`,
      );
      expect(text('design')).toContain(`
  it('lists matches after a pause', async () => {
    mockClock();
    host.query.set('ada');
    await tickAsync(300);
    expect(rows()).toEqual('ada');
  });

  it('starts empty', async () => {
    await settle();
    expect(rows()).toEqual('');
  });
`);
    }
  });

  it('compiles, and a second run changes nothing', () => {
    expect(compileErrors([read.workspace, verified.workspace], ['jest'])).toEqual([]);
    const again = [
      ...read.workspace.plan({ whenStable: true }).changes,
      ...verified.workspace.plan({ whenStable: true, verified: true }).changes,
    ];
    expect(again.map(({ after }) => after.text)).toEqual([]);
  });

  it('is the same when it follows a minimal migration', () => {
    const { workspace, text } = migrate(() => ({ whenStable: false }), { design: SPECS.design });
    expect(text('design')).toContain('markForCheck()');
    workspace.migrate({ whenStable: true });
    expect(text('design')).toBe(read.text('design'));
  });

  it("has one clock, after the other hooks, where all of a describe's tests need it", () => {
    expect(read.text('hoisted')).toContain(`    host = fixture.componentInstance;
  });

  beforeEach(() => {
    mockClock();
  });

  it('lists matches after a pause', async () => {
    host.query.set('ada');`);
    expect(read.text('hoisted').match(/mockClock\(/g)).toHaveLength(1);
  });

  it('runs the timers that a test may leave, until a run shows that there are none', () => {
    expect(read.text('leftover')).toContain(`it('waits', fakeAsync(async () => {`);
    expect(verified.text('leftover')).toContain(`it('waits', async () => {
    const clock = mockClock();
    host.query.set('a');
    await settle();
    expect(rows()).toBe('');
    await clock.flush();
  });`);
    const without = verified.plan.marks.map(({ id }) => id);
    const { text } = migrate(() => ({ verified: true, marks: { without } }), {
      leftover: SPECS.leftover,
    });
    expect(text('leftover')).not.toMatch(/clock/i);
  });

  it('flattens whenStable().then', () => {
    expect(read.text('chain')).toContain(`it('nests', async () => {
    await whenStable(fixture);
    // Rendered by now.
    const text = rows();

    await whenStable(fixture);
    expect([text, host.query]).toEqual(['', \`
      \`.trim()]);
  });`);
  });

  it('flattens the then of a harness call', () => {
    expect(read.text('harness')).toContain(
      `async () => {\n  const box = await loader.getHarness(Box);\n  expect(box).toBeDefined();\n});`,
    );
  });

  it('sets an input in place of a mark, and keeps the other marks', () => {
    expect(read.text('writes')).toContain(`    await settle();
    await setInputs(own, { note: 'a' });
    own.componentInstance.rows().push('b');
    own.changeDetectorRef.markForCheck();
    await settle();`);
  });

  it('writes an input that is set from its namesake as a shorthand', () => {
    expect(read.text('shorthand')).toContain('await setInputs(own, { note });');
  });

  it('indents the lines of a value that moves into setInputs, but not those of a text', () => {
    expect(read.text('multiline')).toContain(`    await setInputs(own, {
      query: [
        \`a
  b\`,

        'c',
      ][0],
      note: 'd' +
      'e',
    });`);
  });

  it('keeps the check of a view whose mark is left out', () => {
    const without = verified.plan.marks.map(({ id }) => id);
    const { text } = migrate(() => ({ verified: true, marks: { without } }), {
      writes: SPECS.writes,
    });
    expect(text('writes')).toContain(`.push('b');\n    own.detectChanges();`);
  });

  it('makes signals of the fields whose every use it can follow', () => {
    expect(read.text('fields'))
      .toContain(`[query]="query() + user()?.name" (click)="shown = count()" [note]="maybe!" />
    @for (query of tags(); track query) { {{ query }} {{ this.count() }} }`);
    expect(read.text('fields')).toContain(`query = signal('');
  count = signal<number>(0);
  user = signal<{ name: string } | undefined>(undefined);
  tags = signal<string[]>(undefined!);
  shown = 0;
  maybe: string | null = null;`);
    expect(read.text('fields')).toContain(`host.query.set(host.query() + 'a');
    host.count.set(host.count() + 1);
    host.user.set({ name: host.query() });
    host.tags.set([...host.tags(), 'b']);`);
    for (const name of ['assigned', 'untyped', 'overridden'])
      expect(read.text(name)).not.toContain('signal');
  });

  it('leaves a test that steps back, with its helpers, and not its neighbours', () => {
    const at = (workspace, name, code) => ({
      path: workspace.path(`${name}.spec.ts`),
      position: code ? SPECS[name].indexOf(code) : -1,
    });
    const { text } = migrate((workspace) => ({
      verified: true,
      minimal: [
        at(workspace, 'hoisted', `it('also`),
        at(workspace, 'helper', `it('one'`),
        at(workspace, 'design', `describe(`),
        at(workspace, 'chain', ''),
      ],
    }));
    expect(text('hoisted')).toContain(
      `it('lists matches after a pause', async () => {\n    mockClock();`,
    );
    expect(text('hoisted'))
      .toContain(`it('also lists matches after a pause', fakeAsync(async () => {
    host.query.set('ada');
    fixture.detectChanges();
    await tick();`);
    expect(text('helper')).toContain(`  function show() {\n    fixture.detectChanges();`);
    expect(text('helper')).toContain(`it('third', async () => { await settle();`);
    const minimal = migrate(() => ({ whenStable: false }));
    for (const name of ['design', 'chain']) expect(text(name)).toBe(minimal.text(name));
  });

  it('leaves a test under legacyRendering, and gives it no mark', () => {
    const legacy = `import { legacyRendering } from 'zoneless-testing';\n${spec(`  legacyRendering('writes');\n${WRITES}`)}`;
    expect(migrate(() => ({ verified: true }), { legacy }).text('legacy')).toContain(WRITES);
  });

  it('keeps the render of each hook that runs for a marked test, and of no other', () => {
    const block = (title, above, hook = 'beforeEach(() => { fixture.detectChanges(); });') =>
      `  describe('${title}', () => {
    ${hook}
    ${above}
    it('a', () => { expect(host).toBeDefined(); });
    it('b', () => { fixture.detectChanges(); expect(rows()).toBe(''); });
  });\n`;
    const markers = ['legacyRendering', 'deferFirstRender', 'keepOnZone'];
    const imports = `import { ${markers} } from 'zoneless-testing';\n`;
    const blocks = markers.map((marker) => block(marker, `${marker}('a');`));
    const named = `function show() { fixture.detectChanges(); }\n    beforeEach(show);`;
    blocks.push(block('named', `deferFirstRender('a');`, named), block('free', ''));
    const specs = { marked: imports + spec(blocks.join('')), stepped: spec(block('stepped', '')) };
    const { text } = migrate(
      (workspace) => ({
        verified: true,
        minimal: [
          { path: workspace.path('stepped.spec.ts'), position: specs.stepped.indexOf(`it('a'`) },
        ],
      }),
      specs,
    );
    const all = text('marked') + text('stepped');
    const renders = [...all.matchAll(/describe\('(\w+)'.*\n.*(settle|detectChanges)/g)];
    expect(Object.fromEntries(renders.map(([, title, render]) => [title, render]))).toEqual({
      legacyRendering: 'detectChanges',
      deferFirstRender: 'detectChanges',
      keepOnZone: 'detectChanges',
      named: 'detectChanges',
      stepped: 'detectChanges',
      free: 'settle',
    });
    expect(all.match(/it\('b', async \(\) => \{ await settle/g)).toHaveLength(6);
  });

  it('keeps each render, and the wrappers, where the setup does not allow for less', () => {
    const forecastSetup = () => () => ({ isZoneless: false, hasEntryPoint: false });
    expect(migrate(() => ({ forecastSetup }), { design: SPECS.design }).text('design')).toContain(
      `it('starts empty', fakeAsync(async () => {\n    await settle(fixture);\n    expect(`,
    );
  });
});

describe('a run of waits', () => {
  it.each([
    ['settle tick-0 settle tick settle', 'tick'],
    ['settle settle', 'settle'],
    ['tick tick', 'tick tick'],
    ['flush tick-0', 'flush tick-0'],
    ['settle stable settle stable', 'stable'],
    ['tick stable', 'tick stable'],
    ['tick settle stable-in-case', 'tick'],
    ['stable-in-case tick', 'stable-in-case tick'],
    ['settle native settle', 'native settle'],
    ['settle settled settle', 'settle settled'],
  ])('%s becomes %s', (before, after) => {
    const run = before.split(' ').map((kind) => ({ kind, isRemovable: true }));
    const needless = needlessWaits(run);
    expect(run.flatMap((wait) => (needless.includes(wait) ? [] : wait.kind)).join(' ')).toBe(after);
  });
});
