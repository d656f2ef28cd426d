// Loaded through NODE_OPTIONS into each process of a test command, so that it meets the runner
// behind any wrapper (npm, ng, nx) and the user's configuration needs no reporter of ours.
import Module from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { RESULTS_FOLDER } from '../results';
import { stopBuildersWatching } from './angular';
import { observeJest, steerJest } from './jest';
import { observeKarma } from './karma';
import { observeImportedVitest, observeRequiredVitest } from './vitest';

const OBSERVERS: [RegExp, (exports: never) => unknown][] = [
  [/\/@angular-devkit\/architect\/src\/create-builder\.js$/, stopBuildersWatching],
  [/\/karma\/lib\/server\.js$/, observeKarma],
  [/\/@jest\/test-result\/build\/index\.js$/, observeJest],
  [/\/@jest\/core\/build\/index\.js$/, steerJest],
  [/\/vitest\/dist\/node\.js$/, observeRequiredVitest],
];

function observeRequiredModules(): void {
  const prototype = Module.prototype as Module & { load(filename: string): void };
  const { load } = prototype;
  prototype.load = function (filename) {
    load.call(this, filename);
    const path = filename.replaceAll('\\', '/');
    const observe = OBSERVERS.find(([pattern]) => pattern.test(path))?.[1];
    if (observe) this.exports = observe(this.exports as never);
  };
}

const { env } = process;
// A runner's workers report to their parent, and a runner that a test starts is not the suite.
if (env[RESULTS_FOLDER] && isMainThread && !env['JEST_WORKER_ID'] && !env['VITEST']) {
  observeRequiredModules();
  observeImportedVitest();
}
