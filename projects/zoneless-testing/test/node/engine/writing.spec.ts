import { chmodSync, linkSync, lstatSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { applyPlan, writeFileAtomic } from '../../../migrate/engine';
import { Workspace } from './support/workspace';

const SPEC = `import { fakeAsync, tick } from '@angular/core/testing';
it('a', fakeAsync(() => tick()));
`;

describe('writing', () => {
  it('replaces a file in one step, so that a reader of the old one sees all of it', () => {
    const workspace = new Workspace({ 'a.spec.ts': SPEC });
    linkSync(workspace.path('a.spec.ts'), workspace.path('held'));
    workspace.migrate();
    expect(workspace.read('a.spec.ts')).toContain('await tick()');
    expect(workspace.read('held')).toBe(SPEC);
    expect(workspace.names()).toEqual(['a.spec.ts', 'held']);
  });

  it('keeps permissions and symbolic links', () => {
    const workspace = new Workspace({ 'real/a.spec.ts': SPEC });
    chmodSync(workspace.path('real/a.spec.ts'), 0o640);
    symlinkSync('real/a.spec.ts', workspace.path('link.spec.ts'));
    expect(workspace.migrate().changes).toHaveLength(1);
    expect(statSync(workspace.path('real/a.spec.ts')).mode & 0o777).toBe(0o640);
    expect(lstatSync(workspace.path('link.spec.ts')).isSymbolicLink()).toBe(true);
  });

  it('leaves nothing behind when it fails', () => {
    const workspace = new Workspace();
    mkdirSync(workspace.path('folder'));
    expect(() => writeFileAtomic(workspace.path('folder'), 'text')).toThrow(/EISDIR/);
    expect(workspace.names()).toEqual([]);
  });

  it('writes nothing if a file was edited meanwhile', () => {
    const workspace = new Workspace({ 'a.spec.ts': SPEC, 'b.spec.ts': SPEC });
    const plan = workspace.plan();
    workspace.write({ 'b.spec.ts': `${SPEC}// mine` });
    expect(() => applyPlan(plan)).toThrow(
      /b\.spec\.ts changed during the migration\. Run it again/,
    );
    expect([workspace.read('a.spec.ts'), workspace.read('b.spec.ts')]).toEqual([
      SPEC,
      `${SPEC}// mine`,
    ]);
  });
});

describe.each([false, true])('a rerun after an interruption (whenStable: %s)', (whenStable) => {
  const shapes = fileURLToPath(new URL('shapes', import.meta.url));
  // A callback that only passes on the promise of a helper that is async by now needs no await.
  const plain = (text) => text.replace(/async (\(\w*\)) => await (\w+\(\w*\))\)/g, '$1 => $2)');
  const contents = (workspace) =>
    Object.fromEntries(workspace.names().map((name) => [name, plain(workspace.read(name))]));

  it('gives what one whole run gives, wherever the first stopped', () => {
    const whole = new Workspace().copy(shapes);
    const { changes } = whole.migrate({ whenStable });
    expect(changes.length).toBeGreaterThan(8);
    changes.forEach((next, written) => {
      const workspace = new Workspace().copy(shapes);
      for (const { path, after } of changes.slice(0, written)) {
        workspace.write({ [whole.name(path)]: after.bytes });
      }
      workspace.write({ [`${whole.name(next.path)}.zoneless-testing-tmp`]: 'half a fi' });
      workspace.migrate({ whenStable });
      expect(contents(workspace), `stopped at ${whole.name(next.path)}`).toEqual(contents(whole));
    });
  });
});
