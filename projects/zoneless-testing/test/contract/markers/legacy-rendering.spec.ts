import { NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { legacyRendering, provideZonelessTesting, settle, tickAsync } from 'zoneless-testing';
import { warningsOf } from '../../support/console';
import { thrown } from '../../support/errors';
import { textOf } from '../../support/testbed';
import { underEachClock } from '../../support/time';
import { declareZoneRenderingSpecs, Note } from '../../support/zone-rendering';

describe('legacyRendering()', () => {
  legacyRendering();
  declareZoneRenderingSpecs();

  underEachClock(() => {
    it('checks an auto-detected fixture after a timer', async () => {
      const fixture = TestBed.createComponent(Note);
      const note = fixture.componentInstance;
      note.onInit = () => setTimeout(note.write, 100);
      fixture.autoDetectChanges();
      await tickAsync(100);
      expect(textOf(fixture)).toBe('new');
    });
  });

  it('wins over provideZonelessTesting(), whose check for stale views is then off', async () => {
    await warningsOf(() =>
      TestBed.configureTestingModule({ providers: [provideZonelessTesting()] }),
    );
    const fixture = TestBed.createComponent(Note);
    fixture.autoDetectChanges();
    await settle();
    fixture.componentInstance.write();
    await settle();
    expect(textOf(fixture)).toBe('old');
    fixture.detectChanges();
    expect(textOf(fixture)).toBe('new');
  });

  it("keeps the spec's own NgZone", () => {
    const own = TestBed.inject(NgZone);
    TestBed.resetTestingModule().configureTestingModule({
      providers: [[{ provide: NgZone, useValue: own }]],
    });
    expect(TestBed.inject(NgZone)).toBe(own);
  });

  it('leaves the globals as they were', () => {
    const globals = () => [setTimeout, Promise.prototype.then, document.addEventListener];
    const before = globals();
    TestBed.createComponent(Note).detectChanges();
    expect(globals()).toEqual(before);
  });

  it('refuses a title that is no string', () => {
    expect(thrown(() => legacyRendering({} as never)).message).toContain(
      'legacyRendering() takes the title of the test below it, or nothing, but got',
    );
  });
});
