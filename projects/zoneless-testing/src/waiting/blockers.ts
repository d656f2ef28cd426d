import type { Injector } from '@angular/core';
import { pendingTasks, unnamedKinds, type PendingTask } from '../angular/pending-tasks';
import { describeOrigin, userLocation } from '../clock/origin';
import { describeTimer, listOf, type TimeSource } from '../clock/time-source';
import { zoneApi } from '../clock/zone';

function describeTask({ origin, request, resource, describe }: PendingTask): string {
  if (describe) return describe();
  if (request) {
    const place = resource
      ? `by the resource at ${describeOrigin(resource)}`
      : `at ${describeOrigin(origin)}`;
    return `${request}   not answered; requested ${place}`;
  }
  if (resource) return `a resource   still loading; declared at ${describeOrigin(resource)}`;
  const place = userLocation(origin);
  return `a pending task   ${place ? `added at ${place}` : 'added by Angular or a library'}`;
}

function advice(tasks: PendingTask[], source: TimeSource | undefined): string {
  if (tasks.some((task) => task.request)) {
    return 'Answer it with HttpTestingController, or call settle() to see the loading state.';
  }
  const slowTimer = source ? '' : ' If it waits for a timer, call mockClock() first.';
  const zone = zoneApi()
    ? ' With zone change detection, each timer in NgZone is a pending task.'
    : '';
  return `Finish it, raise { timeout }, or call settle(), which does not wait for it.${slowTimer}${zone}`;
}

/** Says what Angular is waiting for, where each came from, and what to do. */
export function describeBlockers(injector: Injector, source: TimeSource | undefined): string {
  const tasks = pendingTasks(injector);
  const lines = ['Angular is still waiting for:', listOf(tasks, describeTask)];
  if (source?.size()) {
    lines.push(
      'The fake clock was moved on, and still holds:',
      listOf(source.timers(), describeTimer),
    );
  }
  return [...lines, advice(tasks, source), ...unnamedKinds(injector)].join('\n');
}
