import { transformSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { isRethrowText } from '../../../src/clock/rxjs-rethrow';

function callbackIn(build, options) {
  const file = `node_modules/rxjs/dist/${build}/internal/util/reportUnhandledError.js`;
  const { code } = transformSync(readFileSync(file, 'utf8'), options);
  return /setTimeout\(([^]*?throw \w+[\s;}]*)\)/.exec(code)![1];
}

for (const options of [{}, { minify: true, format: 'esm' }, { format: 'cjs' }]) {
  it.each(['cjs', 'esm', 'esm5'])(
    `knows the %s build, with ${JSON.stringify(options)}`,
    (build) => {
      expect(isRethrowText(callbackIn(build, options))).toBe(true);
    },
  );
}

it.each([
  '() => monitor.onUnhandledError()',
  '() => { const { onUnhandledError } = config; if (onUnhandledError) onUnhandledError(error); }',
  '() => { save(); const { onUnhandledError } = config; if (onUnhandledError) onUnhandledError(e); else throw e; }',
])("takes %s for the user's", (text) => {
  expect(isRethrowText(text)).toBe(false);
});
