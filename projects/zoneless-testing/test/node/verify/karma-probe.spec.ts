import { execFileSync } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { observeKarma } from '../../../migrate/verify/probe/karma';
import { readResults, RESULTS_FOLDER } from '../../../migrate/verify/results';
import { build, SCRATCH } from '../cli/build';
import { makeProject } from '../workspace/project';

const SILENCE = 'Disconnected , because no message in 30000 ms.';

/** The errors that are recorded for these events of a Karma server. */
function errorsAfter(...events) {
  const { root } = makeProject({ 'steering.json': {} });
  vi.stubEnv(RESULTS_FOLDER, root);
  onTestFinished(() => void vi.unstubAllEnvs());
  const Server = observeKarma(
    class extends EventEmitter {
      start() {}
      get = () => ({ singleRun: false, client: {}, files: [] });
    },
  );
  const server = new Server();
  server.start();
  for (const [event, error] of events) server.emit(event, {}, error);
  return readResults(root).errors.map(({ error }) => error);
}

it('records a browser that falls silent', () => {
  expect(errorsAfter(['browser_error', SILENCE], ['run_complete'])).toEqual([SILENCE]);
});

// The Angular CLI's webpack builder keeps the server up for long enough.
it('does not record the silence that follows a run which an error has ended', () => {
  const errors = errorsAfter(
    ['browser_error', 'late'],
    ['run_complete'],
    ['browser_error', SILENCE],
    ['run_complete'],
  );
  expect(errors).toEqual(['late']);
});

it('sorts the search with which the builders of Angular 20 and 21 find the specs', () => {
  // Left to itself, it gives a folder's own files ahead of those below it.
  const specs = ['a/b/one.spec.ts', 'a/two.spec.ts', 'three.spec.ts'];
  const files = Object.fromEntries(specs.map((name) => [name, '']));
  const { root } = makeProject({ ...files, 'steering.json': {} }, SCRATCH);
  const script = `require('tinyglobby').glob('**/*.spec.ts').then((found) => console.log(found.join()))`;
  const preload = join(build.folder, 'migrate/verify/probe/preload.js');
  const found = (env) =>
    execFileSync(process.execPath, ['--require', preload, '--eval', script], {
      cwd: root,
      env,
      encoding: 'utf8',
    }).trim();
  expect(found({})).not.toBe(specs.join());
  expect(found({ [RESULTS_FOLDER]: root })).toBe(specs.join());
});
