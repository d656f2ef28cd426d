import type { TestRecord } from '../records';

/** What the page tells the Karma server. */
export interface PageInfo {
  zonelessTesting?: { hasZone?: boolean; id?: string; record?: TestRecord };
}

interface Page {
  __karma__: { info(info: PageInfo): void };
  jasmine?: { getEnv(): { addReporter(reporter: object): void } };
}

/** Runs in the browser, from its own text, so it can use nothing outside itself. */
export function observePage(flags: object): void {
  const { __karma__: karma, jasmine } = globalThis as unknown as Page;
  let hadZone: boolean | undefined;
  Object.assign(globalThis, flags);
  jasmine?.getEnv().addReporter({
    specStarted({ id }: { id: string }): void {
      const hasZone = 'Zone' in globalThis;
      if (hasZone !== hadZone) karma.info({ zonelessTesting: { hasZone } });
      hadZone = hasZone;
      Object.assign(globalThis, {
        __zonelessTestingRecord: (record: TestRecord) =>
          karma.info({ zonelessTesting: { id, record } }),
      });
    },
  });
}
