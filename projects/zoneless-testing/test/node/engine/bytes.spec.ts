import { describe, expect, it } from 'vitest';
import { Workspace } from './support/workspace';

const BEFORE = `/* Licence: naïve café */
import { fakeAsync, TestBed, tick } from '@angular/core/testing'; // why

describe('größe', () => {
  it('waits', fakeAsync( /* a */ () => {
    const fixture = TestBed.createComponent(Card);
    fixture.detectChanges();
    fixture.componentInstance.title   =  'é';
    // Render it.
    fixture.detectChanges();
    [1, 2].forEach((ms) => {
      tick( ms ); // b
    });
  }));
});`;

const AFTER = `/* Licence: naïve café */
import { TestBed } from '@angular/core/testing'; // why
import { fakeAsync, tick } from 'zoneless-testing';

describe('größe', () => {
  it('waits', fakeAsync( /* a */ async () => {
    const fixture = TestBed.createComponent(Card);
    fixture.detectChanges();
    fixture.componentInstance.title   =  'é';
    fixture.changeDetectorRef.markForCheck();
    // Render it.
    fixture.detectChanges();
    for (const ms of [1, 2]) {
      await tick( ms ); // b
    }
  }));
});`;

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
/** Each way to store a file. The migration of a stored text has to be the stored migration. */
const FORMS = {
  'as it is': (text) => text,
  'with a final line break': (text) => `${text}\n`,
  'double quotes': (text) => text.replaceAll("'", '"'),
  tabs: (text) => text.replace(/^ +/gm, (spaces) => '\t'.repeat(spaces.length / 2)),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'a byte order mark': (text) => `\ufeff${text}`,
  'UTF-16 LE with CRLF': (text) => utf16(text.replaceAll('\n', '\r\n')),
  'UTF-16 BE': (text) => utf16(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text.replace('Licence', '\x93\x80\x81\x94'), 'latin1'),
  // The second byte of 表 is a backslash.
  'Shift JIS': (text) => Buffer.from(text.replace('Licence', '\x95\x5c\x8e\xa6'), 'latin1'),
  'characters beyond 16 bits': (text) => text.replaceAll('é', '🎉'),
  'a shebang': (text) => `#!/usr/bin/env node\n${text}`,
};

describe('untouched text keeps its bytes', () => {
  it.each(Object.entries(FORMS))('%s', (_, store) => {
    const workspace = new Workspace({ 'a.spec.ts': store(BEFORE) });
    workspace.migrate();
    expect(workspace.bytes('a.spec.ts')).toEqual(Buffer.from(store(AFTER)));
  });

  it('no semicolons, where a new parenthesis would continue the line above', () => {
    const workspace = new Workspace({
      'a.spec.ts': `import { fakeAsync, flush } from '@angular/core/testing'
it('a', fakeAsync(() => {
  const digits = 1
  flush().toFixed(digits)
  ;[1].forEach(() => flush())
  ;[2].map(String)
}))
`,
    });
    workspace.migrate();
    expect(workspace.read('a.spec.ts')).toBe(`import { fakeAsync, flush } from 'zoneless-testing'
it('a', fakeAsync(async () => {
  const digits = 1
  ;(await flush()).toFixed(digits)
  ;for (const _ of [1]) {
    await flush()
  }
  ;[2].map(String)
}))
`);
  });

  it('paths with spaces and other characters that a shell or a glob would read', () => {
    const name = 'my app/[id] (ü) $x/a b.spec.ts';
    const workspace = new Workspace({ [name]: BEFORE });
    workspace.migrate({ paths: ['my app/[id] (ü) $x'] });
    expect(workspace.read(name)).toBe(AFTER);
  });
});

describe('a file that cannot be read to the end', () => {
  const nested = (depth) => `${BEFORE}\nconst a = ${'['.repeat(depth)}${']'.repeat(depth)};`;
  const padded = (size) => `${BEFORE}\n//`.padEnd(size - 5, 'x');

  it.each([
    ['a syntax error', `${BEFORE}\nconst = ;`, /^It has a syntax error at line 16: /],
    ['a merge conflict', `<<<<<<< HEAD\n${BEFORE}`, /^It has a syntax error at line 1: Merge/],
    ['one byte too many', padded(4 * 2 ** 20 + 1), /^It is larger than the limit of 4 MiB\.$/],
    ['deep nesting', nested(401), /^It is nested deeper than the limit of 400 levels\.$/],
    ['nesting too deep to parse', nested(100_000), /deeper than the limit of 400/],
    ['half a UTF-16 character', utf16(BEFORE).subarray(0, -1), /middle of a character/],
  ])('is skipped by name, and the others are migrated: %s', (_, content, reason) => {
    const workspace = new Workspace({ 'bad.spec.ts': content, 'good.spec.ts': BEFORE });
    expect(workspace.migrate().skipped).toEqual([
      { path: workspace.path('bad.spec.ts'), reason: expect.stringMatching(reason) },
    ]);
    expect(workspace.bytes('bad.spec.ts').equals(Buffer.from(content))).toBe(true);
    expect(workspace.read('good.spec.ts')).toBe(AFTER);
  });

  it('is not one that is just within the limits', () => {
    const plan = new Workspace({
      'a.spec.ts': padded(4 * 2 ** 20),
      'b.spec.ts': nested(390),
    }).plan();
    expect(plan.skipped).toEqual([]);
    expect(plan.counts.filesChanged).toBe(2);
  });
});
