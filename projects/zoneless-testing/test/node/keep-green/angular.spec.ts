import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ensureChromium } from '../../../../../scripts/lib/chromium.mjs';
import { build, SCRATCH } from '../cli/build';
import { karma, makeProject } from '../workspace/project';
import { JEST, workspace } from '../verify/angular-workspace';

const LAMP = `import { ChangeDetectionStrategy, Component, signal } from '@angular/core';

@Component({
  template: '<button (click)="lit.set(true)">{{ lit() }}</button><i>{{ heat }}</i>',
  changeDetection: ChangeDetectionStrategy.Default,
})
export class Lamp {
  lit = signal(false);
  heat = 'cold';
  constructor() {
    setTimeout(() => (this.heat = 'warm'), 5000);
  }
}
`;

const SILENT = `    it('warms up', fakeAsync(() => {
      const other = TestBed.createComponent(Lamp);
      other.detectChanges();
      tick(5000);
      other.detectChanges();
      expect(other.nativeElement.textContent).toContain('warm');
    }));
`;

const SPEC = `import { NgZone } from '@angular/core';
import { ComponentFixture, fakeAsync, TestBed, tick } from '@angular/core/testing';
import { Lamp } from './lamp';

describe('Lamp', () => {
  let fixture: ComponentFixture<Lamp>;
  beforeEach(() => {
    fixture = TestBed.createComponent(Lamp);
  });

  it('lights up', () => {
    fixture.autoDetectChanges();
    fixture.nativeElement.querySelector('button').click();
    expect(fixture.nativeElement.textContent).toContain('true');
  });

  describe('later', () => {
${SILENT}
    it('runs in the zone', () => {
      expect(TestBed.inject(NgZone).run(() => NgZone.isInAngularZone())).toBe(true);
    });

    describe('again', () => {
      it('warms up', () => {
        expect(1).toBe(1);
        if ((fixture as any).zonelessEnabled) expect(1).toBe(1);
      });
    });
  });
});
`;

function lampProject(files) {
  const library = { 'node_modules/zoneless-testing/README.md': '' };
  const project = makeProject(
    { 'src/lamp.ts': LAMP, 'src/lamp.spec.ts': SPEC, ...library, ...files },
    SCRATCH,
  );
  const run = (...args) =>
    spawnSync(process.execPath, [build.bin, ...args], {
      cwd: project.root,
      env: { ...process.env, CHROME_BIN: ensureChromium() },
      encoding: 'utf8',
      timeout: 280_000,
    });
  const job = (command, flag) => {
    const result = JSON.parse(run('migrate', '--verify', command, flag, '--json').stdout);
    rmSync(result.verification.logs, { recursive: true });
    return result;
  };
  return { project, run, job };
}

describe('--keep-green in a workspace that really runs', () => {
  it.each([
    ['Karma', 'ng test', workspace('jasmine', karma({ karmaConfig: 'karma.conf.js' }))],
    ['Jest', 'npm test', workspace('jest', undefined, JEST)],
  ])(
    'mends one test, marks one, holds one, and proves the rest without zone.js on %s',
    (_, command, files) => {
      const { project, run, job } = lampProject(files);
      const { exitCode, verification, keepGreen } = job(command, '--keep-green');
      expect(keepGreen).toMatchObject({
        tests: 4,
        migrated: 3,
        offZone: 3,
        mended: [{ name: 'Lamp > lights up', remedies: ['settle-after-event'] }],
        legacy: [
          {
            name: 'Lamp > later > warms up',
            summary: 'State changed and nothing told Angular',
            write: { path: 'src/lamp.ts', line: 11, field: 'heat', isFixable: true },
            failedAt: expect.any(Number),
          },
        ],
        held: [{ name: 'Lamp > later > runs in the zone', summary: 'The test is about zones' }],
        takenBack: [],
      });
      // The last test asserts once more where it is zoneless, below its marked namesake.
      expect([exitCode, verification.before.assertions, verification.after.assertions]).toEqual([
        0, 4, 5,
      ]);
      expect(project.read('src/lamp.spec.ts')).toContain(
        `// Renders as with zone.js: Lamp.heat changes at lamp.ts:11 with no notification\n    legacyRendering('warms up');\n    it(`,
      );
      expect(project.read('src/lamp.ts')).toBe(LAMP);
      expect(run('check').stdout).toContain(
        '1 test held on zone.js.\n1 test with legacyRendering.',
      );
    },
    300_000,
  );
});

it('allows the error that a component swallowed in a hook, and not the same error where it is new', () => {
  const spec = (title, source) => `import { Component, inject, NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { throwError } from 'rxjs';

@Component({ template: '' })
class List {
  zone = inject(NgZone);
  ngOnInit() {
    ${source}
  }
}

describe('list', () => {
  beforeEach(() => TestBed.createComponent(List).detectChanges());
  beforeEach(() => new Promise((done) => setTimeout(done, 20)));
  it('${title}', () => {
    expect(1).toBe(1);
  });
});
`;
  const failing = `throwError(() => new Error('offline')).subscribe();`;
  const { project, job } = lampProject({
    ...workspace('jest', undefined, JEST),
    'src/lamp.spec.ts': spec(
      'old',
      `setTimeout(() => TestBed.resetTestingModule()); setTimeout(() => { ${failing} }, 5);`,
    ),
    'src/new.spec.ts': spec('new', `if (this.zone.constructor !== NgZone) ${failing}`),
  });
  const { keepGreen } = job('npm test', '--keep-green');
  expect(keepGreen.mended).toMatchObject([{ name: 'list > old', allowedError: 'offline' }]);
  expect(project.read('src/new.spec.ts')).not.toContain('allowError');
}, 300_000);

describe('--fix-components', () => {
  const FAN = LAMP.replace('class Lamp', 'class Fan');
  // Any injected field breaks it. It is not the component's own spec, so the edit has to be searched for.
  const COUNTS_FIELDS = `import { TestBed } from '@angular/core/testing';
import { Fan } from './fan';

it('has two fields', () => {
  const fields = Object.keys(TestBed.createComponent(Fan).componentInstance);
  expect(fields.filter((name) => !name.startsWith('__'))).toEqual(['lit', 'heat']);
});
`;

  it('frees the test of a mended component, and takes back an edit that changes a verdict', () => {
    const marker = `    // Stays on zone.js: NG0100\n    keepOnZone('warms up');\n`;
    const { project, run, job } = lampProject({
      ...workspace('jest', undefined, JEST),
      'src/lamp.spec.ts': `import { keepOnZone } from 'zoneless-testing';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { Lamp } from './lamp';\n\n${marker}${SILENT}`,
      'src/fan.ts': FAN,
      'src/fields.spec.ts': COUNTS_FIELDS,
    });
    const before = project.snapshot();
    expect(run('check', '--components')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('src/fan.ts:11'),
    });
    expect(run('migrate', '--fix-components', '--dry-run').stdout).toMatch(
      /^\+\+\+ b\/src\/fan\.ts$/m,
    );
    expect(project.snapshot()).toEqual(before);

    expect(job('npm test', '--fix-components')).toMatchObject({
      exitCode: 0,
      keepGreen: { offZone: 2, freed: 1, held: [] },
      components: {
        fixed: [{ path: 'src/lamp.ts' }],
        unfixed: [{ path: 'src/fan.ts', advice: expect.stringContaining('changed the verdict') }],
      },
    });
    expect(project.read('src/lamp.ts')).toContain('markForCheck()');
    expect(project.read('src/fan.ts')).toBe(FAN);
  }, 300_000);
});
