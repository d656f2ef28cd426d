import { show } from '../arguments';
import { followDeclarations, type Declaration } from './declarations';
import { isRunning, watchRunningTest } from './running-test';

/** A call such as `keepOnZone(title)`, above a test or in a `describe`. */
interface Marker<T> {
  /** Undefined for a marker that applies to its whole `describe`. */
  readonly tests: Set<object> | undefined;
  readonly value: T;
}

type Hook = (callback: () => void) => void;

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

/** The tests that markers of one kind apply to, each with its marker's value. */
export class MarkedTests<T> {
  /** The markers of the `describe` blocks that are running, outermost first. */
  private readonly open = new Set<Marker<T>>();

  /** Marks the test below the caller, or without a title its `describe`. `name` is for errors. */
  add(name: string, title: string | undefined, value: T): void {
    if (title !== undefined && typeof title !== 'string') {
      throw new TypeError(
        `${name} takes the title of the test below it, or nothing, but got ${show(title)}.`,
      );
    }
    const { beforeAll, afterAll } = globalThis as { beforeAll?: Hook; afterAll?: Hook };
    if (!beforeAll || !afterAll) {
      throw new Error(
        `${name} needs the runner's global hooks, as zone.js does. On Vitest, set \`globals: true\`.`,
      );
    }
    watchRunningTest();
    // A beforeEach would come after those of the outer blocks, which may start the TestBed.
    beforeAll(() => void this.open.add(marker));
    afterAll(() => void this.open.delete(marker));
    const marker = { tests: title === undefined ? title : collectTests(title), value };
  }

  /** The value for the running test. Its own marker wins, and then that of the innermost `describe`. */
  find(): T | undefined {
    const markers = [...this.open].reverse();
    const marker =
      markers.find(({ tests }) => tests && [...tests].some(isRunning)) ??
      markers.find(({ tests }) => !tests);
    return marker?.value;
  }
}
