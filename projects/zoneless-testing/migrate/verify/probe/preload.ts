// Loaded through NODE_OPTIONS into each process of a test command, so that it meets the runner
// behind any wrapper (npm, ng, nx) and the user's configuration needs no reporter of ours.
import Module from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { RESULTS_FOLDER } from '../results';
import { keepBuildCache, sortFoundFiles, stopBuildersWatching } from './angular';
import { keepProbeInChildren } from './children';
import { observeJest, steerJest } from './jest';
import { observeCircus } from './jest-circus';
import { observeKarma } from './karma';
import { observeImportedVitest, observeRequiredVitest } from './vitest';

type Observer = [RegExp, (exports: never) => unknown];

const IN_WORKERS: Observer[] = [[/\/jest-circus\/(build\/)?runner\.js$/, observeCircus]];
const OBSERVERS: Observer[] = [
  ...IN_WORKERS,
  [/\/@angular-devkit\/architect\/src\/create-builder\.js$/, stopBuildersWatching],
  [/\/@angular(\/build|-devkit\/build-angular)\/src\/utils\/normalize-cache\.js$/, keepBuildCache],
  [/\/tinyglobby\/dist\/index\.c?js$/, sortFoundFiles],
  [/\/karma\/lib\/server\.js$/, observeKarma],
  [/\/@jest\/test-result\/build\/index\.js$/, observeJest],
  [/\/@jest\/core\/build\/index\.js$/, steerJest],
  [/\/vitest\/dist\/node\.js$/, observeRequiredVitest],
];

function observeRequiredModules(observers: Observer[]): void {
  const prototype = Module.prototype as Module & { load(filename: string): void };
  const { load } = prototype;
  prototype.load = function (filename) {
    load.call(this, filename);
    const path = filename.replaceAll('\\', '/');
    const observe = observers.find(([pattern]) => pattern.test(path))?.[1];
    if (observe) this.exports = observe(this.exports as never);
  };
}

const { env } = process;
// A runner's workers report to their parent, and a runner that a test starts is not the suite.
if (env[RESULTS_FOLDER] && isMainThread && !env['JEST_WORKER_ID'] && !env['VITEST']) {
  observeRequiredModules(OBSERVERS);
  observeImportedVitest();
  keepProbeInChildren();
} else if (env[RESULTS_FOLDER] && env['JEST_WORKER_ID']) {
  observeRequiredModules(IN_WORKERS);
}
