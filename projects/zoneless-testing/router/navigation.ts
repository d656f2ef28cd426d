import type { ComponentFixture } from '@angular/core/testing';
import { EventType, type Event, type Router } from '@angular/router';
import { _internals, type _Wait } from 'zoneless-testing';

const { errorAt, followWork, queuedTimers } = _internals;

/** Follows the router from one request until it is at rest, through any redirect. */
class Navigation {
  failure: { error: unknown } | undefined;
  /** What it is waiting for, as in "waits for …". */
  stage = 'the router';
  private isUnderWay = false;
  private isAnswered = false;
  private loads = 0;
  private timers: Set<unknown> | undefined;

  note(event: Event): void {
    switch (event.type) {
      case EventType.NavigationStart:
        this.isUnderWay = true;
        this.loads = 0;
        this.stage = 'a canMatch guard or a redirect';
        break;
      case EventType.RouteConfigLoadStart:
        if (this.loads++ === 0) this.timers = queuedTimers();
        break;
      case EventType.RouteConfigLoadEnd:
        this.loads = Math.max(0, this.loads - 1);
        break;
      case EventType.GuardsCheckStart:
        this.stage = 'a guard';
        break;
      case EventType.ResolveStart:
        this.stage = 'a resolver';
        break;
      case EventType.NavigationError:
        this.failure ??= { error: event.error };
        this.isUnderWay = false;
        break;
      case EventType.NavigationEnd:
      case EventType.NavigationCancel:
      case EventType.NavigationSkipped:
        this.isUnderWay = false;
    }
  }

  follow(request: Promise<boolean>): void {
    void request
      .catch((error: unknown) => (this.failure ??= { error }))
      .then(() => (this.isAnswered = true));
  }

  isDone(): boolean {
    return !!this.failure || (this.isAnswered && !this.isUnderWay);
  }

  timersBeforeLoad(): Set<unknown> | undefined {
    return this.loads ? this.timers : undefined;
  }
}

/** Navigates, and settles once the router is at rest. Throws what made the navigation fail. */
export async function navigateNow(
  wait: _Wait,
  fixture: ComponentFixture<unknown>,
  router: Router,
  url: string,
): Promise<void> {
  const navigation = new Navigation();
  const events = router.events.subscribe((event) => navigation.note(event));
  try {
    navigation.follow(router.navigateByUrl(url));
    const late = await followWork(wait, fixture, navigation);
    if (navigation.failure) throw navigation.failure.error;
    if (!late) return;
    const stage = navigation.timersBeforeLoad() ? 'the code of a lazy route' : navigation.stage;
    throw errorAt(
      wait.origin,
      `${wait.name} gave up after ${late.timeout} ms: the navigation to "${url}" waits for ${stage}.\n` +
        `${late.blockers}\nTo act during a navigation, keep its promise, await settle(), act, and then ` +
        'await the promise. Its { timeout } is that of configureZonelessTesting().',
    );
  } finally {
    events.unsubscribe();
  }
}
