import { TestBed } from '@angular/core/testing';
import { mockClock, provideZonelessTesting, tickAsync } from 'zoneless-testing';
import { Disk, Editor } from './editor';
import { FakeDisk } from './fake-disk';

describe('Editor', () => {
  function create() {
    const disk = new FakeDisk();
    TestBed.configureTestingModule({
      providers: [provideZonelessTesting(), Editor, { provide: Disk, useValue: disk }],
    });
    return { disk, editor: TestBed.inject(Editor) };
  }

  it('saves on demand', async () => {
    const { disk, editor } = create();
    editor.text.set('draft');

    editor.saveSoon();
    await tickAsync(); // A zero-delay timer needs no mock clock.

    expect(disk.writes).toEqual(['draft']);
  });

  // 'runner' puts the same test on jasmine.clock(), or on Jest's or Vitest's fake timers.
  for (const driver of ['builtin', 'runner'] as const) {
    it(`saves a second after the last edit, on the ${driver} clock`, async () => {
      const clock = mockClock({ driver, now: 0 });
      const { disk, editor } = create();

      editor.text.set('dra');
      await clock.tick(500);
      editor.text.set('draft');
      await clock.tick(999);
      expect(disk.writes).toEqual([]);

      await clock.tick(1);
      expect(disk.writes).toEqual(['draft']);
      expect(editor.savedAt()).toBe(1500);
    });
  }

  it('polls for a conflict', async () => {
    mockClock(); // Before the service starts its interval. It is restored after the test.
    const { disk, editor } = create();

    await tickAsync(5000);
    expect(editor.conflict()).toBe(false);

    disk.changed = true;
    await tickAsync(5000);
    expect(editor.conflict()).toBe(true);
  });
});
