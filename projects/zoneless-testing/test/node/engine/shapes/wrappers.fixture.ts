import { NgZone } from '@angular/core';
import { fakeAsync, inject, TestBed, tick } from '@angular/core/testing';
import { Session } from './app/widgets';
import { after } from './testing';

function logged(log: string[], body: () => void) {
  return () => {
    log.push('start');
    body();
    log.push('end');
    expect(log).toEqual(['start', 'body', 'end']);
  };
}

function itInTime(title: string, body: (timer: { fired: boolean }) => boolean) {
  it(
    title,
    fakeAsync(() => {
      expect(body(after(10))).toBe(true);
    }),
  );
}

describe('wrappers', () => {
  let ready = false;

  beforeEach(fakeAsync(() => {
    setTimeout(() => (ready = true), 10);
    tick(10);
  }));

  afterEach(fakeAsync(() => {
    setTimeout(() => (ready = false), 10);
  }));

  it('fakeAsync in hooks', () => {
    expect(ready).toBe(true);
  });

  it('fakeAsync with no tick drains at the end', fakeAsync(() => {
    setTimeout(() => expect(ready).toBe(true), 60_000);
  }));

  it('fails: in a timer that only the end drains', fakeAsync(() => {
    setTimeout(() => expect(ready).toBe(false), 60_000);
  }));

  it('around an async function', fakeAsync(async () => {
    const timer = after(10);
    tick(10);
    await Promise.resolve();
    expect(timer.fired).toBe(true);
  }));

  it('around inject', fakeAsync(
    inject([Session], (session: Session) => {
      setTimeout(() => session.signIn('ann'), 10);
      tick(10);
      expect(session.user).toBe('ann');
    }),
  ));

  it('inside inject', inject(
    [Session],
    fakeAsync((session: Session) => {
      tick(10);
      expect(session.user).toBe('nobody');
    }),
  ));

  const log: string[] = [];
  it('around a wrapper of the suite', fakeAsync(
    logged(log, () => {
      tick(10);
      log.push('body');
    }),
  ));

  itInTime('inside a wrapper of the suite', (timer) => {
    tick(10);
    return timer.fired;
  });

  itInTime('fails: inside a wrapper of the suite', (timer) => {
    tick(9);
    return timer.fired;
  });

  it('invoked inline', () => {
    let fired = false;
    fakeAsync(() => {
      setTimeout(() => (fired = true), 10);
      tick(10);
    })();
    expect(fired).toBe(true);
  });

  it('a function with this', () => {
    const test = fakeAsync(function (this: { ms: number }) {
      const timer = after(this.ms);
      tick(this.ms);
      expect(timer.fired).toBe(true);
    });
    test.call({ ms: 5 });
  });

  it('zone.run', fakeAsync(() => {
    const timer = after(10);
    TestBed.inject(NgZone).run(() => tick(10));
    expect(timer.fired).toBe(true);
  }));

  for (const { title, wait } of [
    { title: 'the first row of a table', wait: () => void after(0) },
    { title: 'the second row of a table', wait: () => tick(10) },
  ]) {
    it(
      title,
      fakeAsync(() => {
        const timer = after(10);
        wait();
        expect(timer.fired).toBe(title.includes('second'));
      }),
    );
  }
});
