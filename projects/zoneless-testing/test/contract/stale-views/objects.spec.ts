import { DatePipe, KeyValuePipe, NgClass, NgFor, NgIf, NgStyle } from '@angular/common';
import {
  ChangeDetectionStrategy,
  ChangeDetectorRef,
  Component,
  inject,
  input,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mockClock, provideZonelessTesting, settle, tickAsync } from 'zoneless-testing';
import { warningsOf } from '../../support/console';
import { rejection } from '../../support/errors';
import { textOf } from '../../support/testbed';

// Angular's own check takes any two objects for equal, and runs no ngDoCheck.

class Account {
  constructor(readonly owner: unknown) {}
}

function ring(name) {
  const node = { next: {}, name };
  node.next = { next: node };
  return node;
}

@Component({ selector: 'test-badge', template: '' })
class Badge {
  readonly value = input<unknown>();
  readonly holder = input<unknown>();
}

@Component({
  selector: 'test-profile',
  template: `
    <test-badge [holder]="user" [value]="value" />
    <test-badge [value]="make()" />
    <p *ngIf="address as shown">{{ shown.city }}</p>
    <time [ngClass]="classes" [ngStyle]="styles">{{ since | date: 'y' }}</time>
    <b [ngClass]="classList" class="fixed"></b>
    <i *ngFor="let tag of tags">{{ tag }}</i>
    <i *ngFor="let friend of friends">{{ friend.name }}</i>
    <i *ngFor="let role of roles">{{ role }}</i>
    <i *ngFor="let entry of scores | keyvalue">{{ entry.value }}</i>
    <i *ngFor="let key of lookup.keys()">{{ key }}</i>
  `,
  imports: [Badge, DatePipe, KeyValuePipe, NgClass, NgFor, NgIf, NgStyle],
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Profile {
  readonly changes = inject(ChangeDetectorRef);
  user = { name: 'Ada' };
  value: unknown = new Account('Ada');
  make: () => unknown = () => ({ label: this.label });
  label = 'first';
  address = { city: 'London' };
  since = new Date('2020-06-01T00:00:00Z');
  classes = { active: false, wide: true };
  classList = ['one'];
  styles: Record<string, string> = { color: 'red' };
  tags = ['a', 'b'];
  friends = [{ name: 'Grace' }];
  roles = new Set(['reader']);
  scores = { ada: 1 };
  lookup = { keys: () => this.once };
  private readonly once = new Map([['key', 1]]).keys();
}

@Component({ template: '<test-profile />', imports: [Profile] })
class Page {}

async function render(prepare = (profile: Profile): unknown => profile, options?) {
  TestBed.configureTestingModule({ providers: [provideZonelessTesting(options)] });
  const fixture = TestBed.createComponent(Page);
  const profile: Profile = fixture.debugElement.children[0]!.componentInstance;
  prepare(profile);
  await settle();
  return { fixture, profile };
}

const report = (field, shown, current, detail = '') =>
  `Profile shows an old value of \`${field}\`${detail}.\n  shown: ${shown}   current: ${current}\n`;

describe('the check for stale views, with objects', () => {
  const changes: [string, (profile: Profile) => unknown, string][] = [
    [
      'an input that gets another object',
      (profile) => (profile.user = { name: 'Grace' }),
      report('user', "{ name: 'Ada' }", "{ name: 'Grace' }"),
    ],
    [
      'an instance with other fields',
      (profile) => (profile.value = new Account('Grace')),
      report('value', "Account { owner: 'Ada' }", "Account { owner: 'Grace' }"),
    ],
    [
      'another instance that looks the same',
      (profile) => (profile.value = new Account('Ada')),
      report('value', 'an instance of Account', 'another one'),
    ],
    [
      'an object of another kind',
      (profile) => (profile.value = () => {}),
      report('value', "Account { owner: 'Ada' }", 'a function'),
    ],
    [
      'an object that has lost a key',
      (profile) => (profile.user = {} as never),
      report('user', "{ name: 'Ada' }", '{}'),
    ],
    [
      'a field in an object that is made for each check',
      (profile) => (profile.label = 'second'),
      'Profile shows an old value (a bound object, at .label). Its field cannot be told.\n  shown: first   current: second',
    ],
    [
      'the object of an *ngIf',
      (profile) => (profile.address = { city: 'Paris' }),
      report('address', "{ city: 'London' }", "{ city: 'Paris' }"),
    ],
    [
      'the argument of a pure pipe',
      (profile) => (profile.since = new Date('2030-06-01T00:00:00Z')),
      report('since', '2020-06-01T00:00:00.000Z', '2030-06-01T00:00:00.000Z'),
    ],
    [
      'a new list of as many objects',
      (profile) => (profile.friends = [{ name: 'Edsger' }]),
      report('friends', "[{ name: 'Grace' }]", "[{ name: 'Edsger' }]"),
    ],
    [
      'a push under *ngFor',
      ({ tags }) => tags.push('c'),
      report('tags', "['a', 'b']", "['a', 'b', 'c']"),
    ],
    [
      'a new order under *ngFor',
      ({ tags }) => tags.reverse(),
      report('tags', "['a', 'b']", "['b', 'a']"),
    ],
    [
      'a replaced item under *ngFor',
      ({ friends }) => (friends[0] = { name: 'Edsger' }),
      report('friends', "[{ name: 'Grace' }]", "[{ name: 'Edsger' }]"),
    ],
    ['a set under *ngFor', ({ roles }) => roles.clear(), report('roles', "['reader']", '[]')],
    [
      'an object under the keyvalue pipe',
      ({ scores }) => (scores.ada = 2),
      report('scores.ada', 1, 2),
    ],
    [
      'an object under ngClass',
      ({ classes }) => (classes.active = true),
      report('classes.active', false, true),
    ],
    [
      'a list under ngClass',
      ({ classList }) => classList.pop(),
      report('classList', "['one']", '[]'),
    ],
    [
      'an object under ngStyle',
      ({ styles }) => (styles['color'] = 'blue'),
      report('styles.color', "'red'", "'blue'"),
    ],
  ];
  for (const [what, change, text] of changes) {
    it(`sees ${what}`, async () => {
      mockClock();
      const { profile } = await render();
      setTimeout(() => change(profile), 100);
      expect((await rejection(tickAsync(100))).message).toContain(text);
    });

    it(`accepts ${what}, with markForCheck`, async () => {
      const { profile } = await render();
      change(profile);
      profile.changes.markForCheck();
      expect(await warningsOf(settle)).toEqual([]);
    });
  }

  let count = 0;
  const madeAnew = {
    'the date': () => new Date(),
    'an instance with the time': () => new Account(Date.now()),
    'a function': () => () => {},
    'an object with a counter and a function': () => ({ id: count++, run() {} }),
    'a list of objects': () => [{ name: 'Ada' }, new Account('Ada')],
    'a cycle': () => ring('Ada'),
  };
  for (const [what, make] of Object.entries(madeAnew)) {
    it(`accepts ${what}, made for each check`, async () => {
      mockClock();
      await render((profile) => (profile.make = make));
      expect(await warningsOf(() => tickAsync(1000))).toEqual([]);
    });
  }

  it('accepts a key that the receiver adds to an object that is made for each check', async () => {
    const { fixture } = await render();
    const badge = fixture.debugElement.children[0]!.children[1]!.componentInstance;
    badge.value().measured = 100;
    expect(await warningsOf(settle)).toEqual([]);
  });

  it('accepts a copy, and finds a difference beyond a cycle', async () => {
    const { profile } = await render((profile) => (profile.value = ring('Ada')));
    profile.value = ring('Ada');
    profile.friends[0] = { name: 'Grace' };
    await settle();
    profile.value = ring('Grace');
    expect((await rejection(settle())).message).toMatch(
      /old value of `value`.\n.*name: 'Ada'.*current: .*name: 'Grace'/,
    );
  });

  it('changes neither the view nor Object.is', async () => {
    const { is } = Object;
    const { fixture, profile } = await render(undefined, { staleViews: 'warn' });
    const before = textOf(fixture);
    profile.tags.push('c');
    profile.address = { city: 'Paris' };
    expect((await warningsOf(settle)).length).toBe(1);
    expect(textOf(fixture)).toBe(before);
    expect(Object.is).toBe(is);
  });
});
