import { zoneApi, type ZoneInstance } from '../clock/zone';

/*
 * zone.js runs the microtasks of several tests in one async context, so there a test that timed out is
 * known by its zone. Jasmine's tests have a proxy zone each. Those of Jest and Vitest share one, so after
 * a timeout the later tests are sent to a new child of it.
 */

const AFTER_TIMEOUT = 'zoneless-testing';

const retired = new WeakSet<ZoneInstance>();
let latest: ZoneInstance | undefined;

function zoneOfCaller(): ZoneInstance | undefined {
  const current = zoneApi()?.current;
  return current?.getZoneWith(AFTER_TIMEOUT) ?? current?.getZoneWith('ProxyZoneSpec') ?? undefined;
}

/** The caller belongs to the running test. */
export function noteTestZone(): void {
  const zone = zoneOfCaller();
  if (zone && !retired.has(zone)) latest = zone;
}

/** The running test has timed out. */
export function retireTestZone(): void {
  const proxy = latest?.getZoneWith('ProxyZoneSpec');
  if (!latest || !proxy) return;
  retired.add(latest);
  const next = proxy.fork({ name: 'after a timeout', properties: { [AFTER_TIMEOUT]: true } });
  latest = next;
  // The runner calls this from outside. From inside, zone.js resumes a promise of the test that is over.
  proxy.run = (...args) => next.run.apply(zoneOfCaller() ? proxy : next, args) as never;
}

/** Whether the caller runs in the zone of a test that timed out. */
export function inRetiredZone(): boolean {
  const zone = zoneOfCaller();
  return !!zone && retired.has(zone);
}
