import { TestBed } from '@angular/core/testing';
import { deferFirstRender, fakeAsync, settle, tick } from 'zoneless-testing';
import { configureZoneless, textOf } from '../../support/testbed';
import { realDelay } from '../../support/time';
import { Note } from '../../support/zone-rendering';

describe('deferFirstRender()', () => {
  let fixture;
  beforeEach(async () => {
    configureZoneless();
    fixture = TestBed.createComponent(Note);
    await realDelay(5);
  });

  it('is needed, since a zoneless fixture renders by itself', () => {
    expect(fixture.componentInstance.inits).toBe(1);
  });

  deferFirstRender('holds the fixture of a hook until its detectChanges()');
  it('holds the fixture of a hook until its detectChanges()', fakeAsync(async () => {
    await tick(10);
    expect(fixture.componentInstance.inits).toBe(0);
    fixture.detectChanges();
    expect(textOf(fixture)).toBe('old');
  }));

  describe('in a describe', () => {
    deferFirstRender();

    it('leaves the fixture zoneless once it has rendered', async () => {
      fixture.detectChanges();
      fixture.componentInstance.count.set('1');
      await settle();
      expect(textOf(fixture)).toBe('old1');
    });

    it("holds it through another fixture's detectChanges()", () => {
      TestBed.createComponent(Note).detectChanges();
      expect(fixture.componentInstance.inits).toBe(0);
    });
  });
});
