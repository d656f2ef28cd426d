import type { Observable } from 'rxjs';
import { testBedInjector } from './application';
import { instanceIn } from './injector-records';

interface RouterEvent {
  type: number;
  route?: { path?: string };
}

interface Router {
  events: Observable<RouterEvent>;
}

// The values of the router's public EventType.
const NAVIGATION_START = 0;
const NAVIGATION_ENDS = [1, 2, 3];
const LOAD_START = 9;
const LOAD_END = 10;

const loading = new WeakMap<Router, Set<RouterEvent['route']>>();

/** The router, if the test has one. Importing its class would make every project install it. */
function findRouter(): Router | undefined {
  const injector = testBedInjector();
  if (!injector) return undefined;
  const router = instanceIn(injector, (token) => !!token.prototype?.['navigateByUrl']) as
    Partial<Router> | undefined;
  return typeof router?.events?.subscribe === 'function' ? (router as Router) : undefined;
}

function follow(router: Router): Set<RouterEvent['route']> {
  const routes = new Set<RouterEvent['route']>();
  let isNavigating = false;
  router.events.subscribe(({ type, route }) => {
    if (type === NAVIGATION_START || NAVIGATION_ENDS.includes(type)) {
      isNavigating = type === NAVIGATION_START;
      routes.clear();
    } else if (type === LOAD_START && isNavigating) routes.add(route);
    else if (type === LOAD_END) routes.delete(route);
  });
  return routes;
}

/** The paths whose code a navigation is waiting for. It knows of navigations since its first call. */
export function loadingRoutes(): string[] {
  const router = findRouter();
  if (!router) return [];
  if (!loading.has(router)) loading.set(router, follow(router));
  return [...loading.get(router)!].map((route) => route?.path ?? '');
}
