import { describe, expect, it } from 'vitest';
import { Workspace } from './support/workspace';

const SPEC = `import { TestBed } from '@angular/core/testing';
describe('a', () => {
  it('one', () => {
    fixture.componentInstance.a = 1;
    fixture.detectChanges();
    fixture.componentInstance.a = 2;
    fixture.detectChanges();
  });
  it('other', () => {
    fixture.componentInstance.a = 3;
    fixture.detectChanges();
  });
});
`;
const MARK = 'fixture.changeDetectorRef.markForCheck();';
const plan = (marks?, text = SPEC) => new Workspace({ 'é.spec.ts': text }).plan({ marks });
const ids = ({ marks }) => marks.map(({ id }) => id);

describe('a mark', () => {
  const all = ids(plan());

  it('reports its id and its fixture to the probe, on its own line of the spec', () => {
    const lines = plan('probe')
      .changes[0].after.text.split('\n')
      .filter((line) => line.includes(MARK));
    const reported = [];
    const fixture = { changeDetectorRef: { markForCheck() {} } };
    const global = { __zonelessTestingMark: (...args) => reported.push(args) };
    for (const each of [global, {}])
      new Function('globalThis', 'fixture', lines.join('\n'))(each, fixture);
    expect(new Set(all).size).toBe(3);
    expect(reported).toEqual(all.map((id) => [id, fixture]));
  });

  it('keeps its id when others are left out, or tests get markers', () => {
    const pruned = plan({ without: [all[0], 'unknown'] });
    expect(ids(pruned)).toEqual(all.slice(1));
    expect(pruned.changes[0].after.text).toContain('a = 1;\n    fixture.detectChanges();');
    for (const marker of ['keepOnZone', 'legacyRendering']) {
      const marked = SPEC.replace(`  it('one'`, `  ${marker}('one');\n$&`);
      expect(
        ids(plan(undefined, `import { ${marker} } from 'zoneless-testing';\n${marked}`)),
      ).toEqual(all.slice(2));
    }
  });

  it('names the test that holds it', () => {
    const [one, other] = [`it('one'`, `it('other'`].map((code) => SPEC.indexOf(code));
    expect(plan().marks.map(({ position }) => position)).toEqual([one, one, other]);
  });

  it('leaves the spec as it was when none is needed', () => {
    expect(plan({ without: all }).changes).toEqual([]);
  });
});
