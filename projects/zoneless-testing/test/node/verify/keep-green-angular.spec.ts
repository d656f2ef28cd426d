import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ensureChromium } from '../../../../../scripts/lib/chromium.mjs';
import { SCRATCH, useBuild } from '../cli/build';
import { karma, makeProject } from '../workspace/project';
import { JEST, workspace } from './angular-workspace';

const build = useBuild();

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

    it('never warms up', () => {
      expect(1).toBe(1);
      if ((fixture as any).zonelessEnabled) expect(1).toBe(1);
    });
  });
});
`;

describe('--keep-green in a workspace that really runs', () => {
  it.each([
    ['Karma', 'ng test', workspace('jasmine', karma({ karmaConfig: 'karma.conf.js' }))],
    ['Jest', 'npm test', workspace('jest', undefined, JEST)],
  ])(
    'mends one test, holds two, and runs the rest zoneless on %s',
    (_, command, files) => {
      const project = makeProject(
        {
          ...files,
          'src/lamp.ts': LAMP,
          'src/lamp.spec.ts': SPEC,
          'node_modules/zoneless-testing/README.md': '',
        },
        SCRATCH,
      );
      const run = (...args) =>
        spawnSync(process.execPath, [build.bin, ...args], {
          cwd: project.root,
          env: { ...process.env, CHROME_BIN: ensureChromium() },
          encoding: 'utf8',
          timeout: 280_000,
        });

      const { stdout, status } = run('migrate', '--verify', command, '--keep-green', '--json');
      const { verification, keepGreen } = JSON.parse(stdout);
      rmSync(verification.logs, { recursive: true });
      expect(keepGreen).toMatchObject({
        tests: 4,
        offZone: 2,
        mended: [{ name: 'Lamp > lights up', remedies: ['settle-after-event'] }],
        held: [
          { name: 'Lamp > later > warms up', summary: 'State changed and nothing told Angular' },
          { name: 'Lamp > later > runs in the zone', summary: 'The test is about zones' },
        ],
        takenBack: [],
        runs: { full: 3, partial: 2 },
      });
      // The last test asserts once more where it is zoneless, beside its held namesake.
      expect([status, verification.before.assertions, verification.after.assertions]).toEqual([
        0, 4, 5,
      ]);
      expect(project.read('src/lamp.spec.ts')).toContain(`    keepOnZone('warms up');\n${SILENT}`);
      expect(project.read('src/lamp.ts')).toBe(LAMP);
      expect(run('check').stdout).toContain('2 tests held on zone.js.');
    },
    300_000,
  );
});
