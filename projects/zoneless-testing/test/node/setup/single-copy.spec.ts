import '@angular/compiler';
import { expect, it, vi } from 'vitest';

it('warns when a second copy of the library is loaded', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  await import('../../../src/public-api');
  expect(warn).not.toHaveBeenCalled();

  vi.resetModules();
  await import('../../../src/public-api');
  expect(warn).toHaveBeenCalledExactlyOnceWith(
    expect.stringMatching(/loaded a second time.*test\.server\.deps\.inline/),
  );
});
