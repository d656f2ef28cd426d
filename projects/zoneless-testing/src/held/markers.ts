import { provideInEveryTestBed } from '../angular/test-bed-providers';
import { followDeclarations, type Declaration } from './declarations';
import { isRunning, watchRunningTest } from './running-test';

/** Gives the providers that choose a TestBed's change detection. */
type Providers = () => unknown[];

/** A call of `keepOnZone` or `legacyRendering`. */
interface Marker {
  /** Undefined for a marker that holds its whole `describe`. */
  readonly tests: Set<object> | undefined;
  readonly providers: Providers;
}

type Hook = (callback: () => void) => void;

/** The markers of the `describe` blocks that are running, outermost first. */
const open = new Set<Marker>();
let unmarkedProviders: Providers = () => [];

/** A test's own marker wins, and then that of the innermost `describe`. */
function providersOfRunningTest(): unknown[] {
  const markers = [...open].reverse();
  const marker =
    markers.find(({ tests }) => tests && [...tests].some(isRunning)) ??
    markers.find(({ tests }) => !tests);
  return (marker?.providers ?? unmarkedProviders)();
}

/** Sets the change detection of the tests that no marker holds. */
export function provideForUnmarkedTests(providers: Providers): void {
  unmarkedProviders = providers;
  provideInEveryTestBed(providersOfRunningTest, 'change detection');
}

/** The next test that is declared with this title, or all rows of the next table. */
function collectTests(title: string): Set<object> {
  const tests = new Set<object>();
  let first: Declaration | undefined;
  let isRightBelow = true;
  followDeclarations((declaration) => {
    const { test, table } = declaration;
    // The runner has filled in the template, so a row's title says nothing.
    const isFirstRow = isRightBelow && !!table && /[%$]/.test(title);
    isRightBelow = false;
    if (first ? table !== first.table : declaration.title !== title && !isFirstRow) return !first;
    first ??= declaration;
    tests.add(test);
    return !!table;
  });
  return tests;
}

/** Gives the test below the caller, or without a title its `describe`, another change detection. */
export function addMarker(name: string, title: string | undefined, providers: Providers): void {
  const { beforeAll, afterAll } = globalThis as { beforeAll?: Hook; afterAll?: Hook };
  if (!beforeAll || !afterAll) {
    throw new Error(
      `${name} needs the runner's global hooks, as zone.js does. On Vitest, set \`globals: true\`.`,
    );
  }
  watchRunningTest();
  provideInEveryTestBed(providersOfRunningTest, 'change detection');
  // A beforeEach would come after those of the outer blocks, which may start the TestBed.
  beforeAll(() => void open.add(marker));
  afterAll(() => void open.delete(marker));
  const marker: Marker = { tests: title === undefined ? title : collectTests(title), providers };
}
