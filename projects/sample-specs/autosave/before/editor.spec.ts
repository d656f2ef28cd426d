import { discardPeriodicTasks, fakeAsync, TestBed, tick } from '@angular/core/testing';
import { Disk, Editor } from '../editor';
import { FakeDisk } from '../fake-disk';

describe('Editor', () => {
  function create() {
    const disk = new FakeDisk();
    TestBed.configureTestingModule({ providers: [Editor, { provide: Disk, useValue: disk }] });
    return { disk, editor: TestBed.inject(Editor) };
  }

  function edit(editor: Editor, text: string, pause: number): void {
    editor.text.set(text);
    TestBed.tick();
    tick(pause);
  }

  it('saves on demand', fakeAsync(() => {
    const { disk, editor } = create();
    editor.text.set('draft');

    editor.saveSoon();
    tick();

    expect(disk.writes).toEqual(['draft']);
    discardPeriodicTasks();
  }));

  it('saves a second after the last edit', fakeAsync(() => {
    const { disk, editor } = create();

    edit(editor, 'dra', 500);
    edit(editor, 'draft', 999);
    expect(disk.writes).toEqual([]);

    tick(1);
    expect(disk.writes).toEqual(['draft']);
    expect(editor.savedAt()).toBeDefined();
    discardPeriodicTasks();
  }));

  it('polls for a conflict', fakeAsync(() => {
    const { disk, editor } = create();

    [false, true].forEach((changed) => {
      disk.changed = changed;
      tick(5000);
      expect(editor.conflict()).toBe(changed);
    });
    discardPeriodicTasks();
  }));
});
