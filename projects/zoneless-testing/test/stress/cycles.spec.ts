import { Component, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { fakeAsync, mockClock, mount, provideZonelessTesting, tickAsync } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { collectGarbage, heapUsed } from '../support/heap';

@Component({
  selector: 'stress-saver',
  // The button takes no focus, since Jest's jsdom keeps a Range for good each time that one does.
  template:
    '<button (mousedown)="$event.preventDefault()" (click)="save()">{{ name() }} {{ state() }}</button>',
})
class Saver {
  readonly name = input.required<string>();
  readonly state = signal('new');

  save() {
    setTimeout(() => this.state.set('saved'), 1000);
    setInterval(() => {}, 5000);
  }
}

const CYCLES = 10_000;
const WARM_UP = 2000;
/** One leaked fixture weighs tens of kilobytes, and one leaked call stack about one. */
const NOISE_PER_CYCLE = 50;

async function act(index) {
  const { fixture, element, setInputs } = await mount(Saver, {
    inputs: { name: 'draft' },
    providers: [provideZonelessTesting()],
  });
  await setInputs({ name: `${index}` });
  await new PageObject(fixture).byCss('button').click();
  await tickAsync(1000);
  if (element.textContent !== `${index} saved`) throw new Error(`It shows ${element.textContent}`);
  TestBed.resetTestingModule();
}

async function cycle(index) {
  if (index % 3 === 0) return fakeAsync(act)(index);
  const clock = mockClock({ driver: index % 3 === 1 ? 'builtin' : 'runner' });
  await act(index);
  clock.restore();
}

/** Every function that the globals hold, and those of the objects that a clock reaches into. */
function globalFunctions() {
  const owners = { globalThis, performance, AbortSignal, xhr: XMLHttpRequest.prototype, Error };
  const found = new Map();
  for (const [owner, object] of Object.entries(owners)) {
    for (const name of [...Object.getOwnPropertyNames(object), 'now']) {
      const value = Object.getOwnPropertyDescriptor(object, name)?.value;
      if (typeof value === 'function' || /^(now|set|clear|request|cancel|Date)/.test(name)) {
        found.set(`${owner}.${name}`, object[name]);
      }
    }
  }
  return found;
}

/** TestBed finds each fixture by a new selector, and jsdom would keep every one with its match. */
function findRootsById() {
  const querySelector = document.querySelector.bind(document);
  document.querySelector = (selector) =>
    /^#root\d+$/.test(selector)
      ? document.getElementById(selector.slice(1))
      : querySelector(selector);
}

/** happy-dom records each query on the nodes that it passed, until they change, and each computed style. */
function changeDocument() {
  for (const node of [document, document.documentElement]) {
    node.appendChild(document.createComment('')).remove();
  }
  document.head.appendChild(document.createElement('style')).remove();
}

/**
 * V8 optimises and discards code for tens of thousands of cycles. That moves the heap by up to a kilobyte
 * a cycle, either way, and would hide a leak. Chromium gets these flags from scripts/stress.mjs.
 */
function keepCodeAsItIs() {
  const { process } = globalThis as { process? };
  const v8 = process?.getBuiltinModule('node:v8');
  process?.env.ZT_V8_FLAGS?.split(' ').forEach((flag) => v8.setFlagsFromString(flag));
}

async function growthPerCycle(cycles) {
  const before = await heapUsed();
  for (let index = 0; index < cycles; index++) {
    await cycle(index);
    // A WeakMap keeps the room that its entries took between two collections.
    if (index % 250 === 0) await collectGarbage();
  }
  changeDocument();
  return ((await heapUsed()) - before) / cycles;
}

describe(`${CYCLES} cycles of mount, act and destroy`, () => {
  beforeAll(keepCodeAsItIs);
  beforeEach(findRootsById);
  afterEach(() => void Reflect.deleteProperty(document, 'querySelector'));

  it('leave every global as it was, and the heap no larger', async () => {
    const before = globalFunctions();
    await growthPerCycle(WARM_UP);
    const growth = await growthPerCycle(CYCLES - WARM_UP);

    const after = globalFunctions();
    expect([...before.keys()].filter((name) => before.get(name) !== after.get(name))).toEqual([]);
    console.log(`The heap grew by ${growth.toFixed()} bytes a cycle.`);
    expect(growth).toBeLessThan(NOISE_PER_CYCLE);
  }, 1_800_000);
});
