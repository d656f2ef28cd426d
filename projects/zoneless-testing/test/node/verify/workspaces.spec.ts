import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ensureChromium } from '../../../../../scripts/lib/chromium.mjs';
import { run } from '../../../../../scripts/lib/run.mjs';
import { build, SCRATCH } from '../cli/build';
import { karma, makeProject, unitTest } from '../workspace/project';
import { JEST, workspace } from './angular-workspace';

const SPEC = `import { Component, signal } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';

@Component({ template: '{{ text() }}' })
class Late {
  text = signal('early');
  constructor() { setTimeout(() => this.text.set('late'), 100); }
}

describe('Late', () => {
  it('changes its text', fakeAsync(() => {
    const fixture = TestBed.createComponent(Late);
    tick(100);
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('late');
  }));

  it('has the matchers, and asserts once more when zone.js is gone', () => {
    expect(() => 1).not.toThrowRequiredInputError();
    if (!Object.keys(globalThis).join().includes('zone_symbol')) expect(1).toBe(1);
  });
});
`;

describe('ng add, then migrate --verify, in a workspace that really runs', () => {
  it.each([
    ['the Karma builder', 'ng test', workspace('jasmine', karma({ karmaConfig: 'karma.conf.js' }))],
    [
      'the unit-test builder with Karma',
      'ng test',
      workspace('jasmine', unitTest({ runner: 'karma', runnerConfig: true })),
    ],
    [
      'the unit-test builder with Vitest',
      'ng test',
      workspace('vitest/globals', unitTest({ setupFiles: ['src/setup.ts'] }), {
        'src/setup.ts': `import 'zone.js/plugins/vitest-patch';\n`,
      }),
    ],
    ['Jest', 'npm test', workspace('jest', undefined, JEST)],
  ])('on %s', (_, command, files) => {
    const options = {
      cwd: makeProject({ ...files, 'src/late.spec.ts': SPEC }, SCRATCH).root,
      capture: true,
      env: { CHROME_BIN: ensureChromium() },
    };
    run('ng', ['generate', `${join(build.folder, 'schematics/collection.json')}:ng-add`], options);

    // The Karma builder watches unless the probe stops it, and the test's timeout cannot end a synchronous call.
    const { stdout } = spawnSync(
      process.execPath,
      [build.bin, 'migrate', '--verify', command, '--json'],
      {
        cwd: options.cwd,
        env: { ...process.env, ...options.env },
        encoding: 'utf8',
        timeout: 110_000,
      },
    );
    expect(JSON.parse(stdout).verification).toMatchObject({
      status: 'same',
      before: { passed: 2, failed: 0, assertions: 2 },
      after: { passed: 2, failed: 0, assertions: 3 },
    });
    expect(run('node', [build.bin, 'check'], options).stdout).toContain('Nothing needs zone.js');
  });
});
