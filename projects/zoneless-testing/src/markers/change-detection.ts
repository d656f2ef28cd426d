import { provideInEveryTestBed } from '../angular/test-bed-providers';
import { MarkedTests } from './marked-tests';

/** Gives the providers that choose a TestBed's change detection. */
type Providers = () => unknown[];

const marked = new MarkedTests<Providers>();
let unmarked: Providers = () => [];

function install(): void {
  provideInEveryTestBed(() => (marked.find() ?? unmarked)(), 'change detection');
}

/** Sets the change detection of the tests that a marker applies to. */
export function provideForMarkedTests(
  name: string,
  title: string | undefined,
  providers: Providers,
): void {
  marked.add(name, title, providers);
  install();
}

/** Sets the change detection of all other tests. */
export function provideForUnmarkedTests(providers: Providers): void {
  unmarked = providers;
  install();
}
