// node scripts/bench-migrate.mjs [spec files ...]. Times `migrate` beside `tsc --noEmit` on generated
// projects, and prints a table of both times.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { buildNode } from './lib/build-node.mjs';
import { median } from './lib/median.mjs';
import { root, run } from './lib/run.mjs';

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [200, 600, 2000];
const ROUNDS = 3;
const TESTS_PER_FILE = 10;
const FILES_PER_FOLDER = 20;

const component = (n) => `import { Component, Input } from '@angular/core';
@Component({ selector: 'app-card-${n}', template: '{{ title }} {{ items.length }}' })
export class Card${n} {
  @Input() title = '';
  items: number[] = [];
  add(item: number): void {
    this.items = [...this.items, item];
  }
}
`;

const SHARED = `import { ComponentFixture, tick } from '@angular/core/testing';
export function renderAfter(fixture: ComponentFixture<unknown>, ms: number): void {
  tick(ms);
  fixture.detectChanges();
}
`;

const HELPER = `import { ComponentFixture } from '@angular/core/testing';
import { renderAfter } from '@shared/testing';
export function textAfter(fixture: ComponentFixture<unknown>, ms: number): string {
  renderAfter(fixture, ms);
  return fixture.nativeElement.textContent;
}
`;

const BODIES = [
  `card.title = 'a';\n fixture.detectChanges();\n tick(10);\n expect(card.title).toBe('a');`,
  `card.add(1);\n expect(textAfter(fixture, 5).trim()).toBe('1');`,
  `[1, 2].forEach((n) => {\n card.items.push(n);\n renderAfter(fixture, n);\n });\n expect(card.items).toEqual([1, 2]);`,
  `fixture.nativeElement.click();\n expect(() => flush()).not.toThrow();`,
  `fixture.whenStable().then(() => expect(card.items.length).toBe(0));`,
];

const spec = (n) => `import { provideZoneChangeDetection } from '@angular/core';
import { ComponentFixture, fakeAsync, flush, TestBed, tick } from '@angular/core/testing';
import { renderAfter } from '@shared/testing';
import { Card${n} } from './card-${n}';
import { textAfter } from './test-helpers';

describe('Card${n}', () => {
  let fixture: ComponentFixture<Card${n}>;
  let card: Card${n};
  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] });
    fixture = TestBed.createComponent(Card${n});
    card = fixture.componentInstance;
    fixture.detectChanges();
  });
${Array.from({ length: TESTS_PER_FILE }, (_, i) => `  it('${i}', fakeAsync(() => {\n ${BODIES[i % BODIES.length]}\n }));`).join('\n')}
});
`;

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    target: 'es2022',
    module: 'preserve',
    types: ['jasmine'],
    paths: { '@shared/testing': ['./src/testing.ts'] },
  },
};

function generate(folder, size) {
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  write('nx.json', '{}');
  write('tsconfig.json', JSON.stringify(TSCONFIG));
  write('src/testing.ts', SHARED);
  for (let n = 0; n < size; n++) {
    const feature = `src/feature-${Math.floor(n / FILES_PER_FOLDER)}`;
    write(`${feature}/test-helpers.ts`, HELPER);
    write(`${feature}/card-${n}.ts`, component(n));
    write(`${feature}/card-${n}.spec.ts`, spec(n));
  }
}

const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.error('RSS', process.resourceUsage().maxRSS))`;

function measure(cwd, args) {
  const start = performance.now();
  const { output } = run('node', ['--import', REPORT_MEMORY, ...args], { cwd, capture: true });
  const seconds = (performance.now() - start) / 1000;
  return { seconds, megabytes: Number(/RSS (\d+)/.exec(output)[1]) / 1024, output };
}

const medianOf = (runs, key) => median(runs.map((each) => each[key]));

function row(scratch, size) {
  const [compiles, migrations] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const cwd = join(scratch, `${size}-${round}`);
    generate(cwd, size);
    compiles.push(measure(cwd, [join(root, 'node_modules/typescript/lib/tsc.js'), '--noEmit']));
    migrations.push(measure(cwd, [join(scratch, 'build/migrate/cli/bin.js'), 'migrate']));
    const { output } = migrations.at(-1);
    if (!output.includes(`${size * TESTS_PER_FILE}  fakeAsync converted`)) throw new Error(output);
  }
  const compare = (key, digits, unit) => {
    const [ours, theirs] = [medianOf(migrations, key), medianOf(compiles, key)];
    const show = (value) => `${value.toFixed(digits)} ${unit}`;
    return [show(ours), show(theirs), (ours / theirs).toFixed(2)];
  };
  const perFile = `${((medianOf(migrations, 'seconds') * 1000) / size).toFixed(1)} ms`;
  return [size, ...compare('seconds', 1, 's'), ...compare('megabytes', 0, 'MB'), perFile];
}

mkdirSync(join(root, 'tmp'), { recursive: true });
const scratch = mkdtempSync(join(root, 'tmp', 'bench-migrate-'));
try {
  buildNode({ outDir: join(scratch, 'build'), check: false });
  const head = ['Spec files', 'migrate', 'tsc', 'Ratio', 'Memory', "tsc's", 'Ratio', 'Per file'];
  const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`${cpus().length} × ${cpus()[0].model}; medians of ${ROUNDS}\n`);
  print(head);
  print(head.map(() => '---'));
  for (const size of SIZES) print(row(scratch, size));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
