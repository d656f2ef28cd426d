import { runInThisContext } from 'node:vm';
import { expect, it } from 'vitest';
import { codeOfSpec, isCalledFrom } from '../../../src/waiting/timed-out-tests';

const PADDING = '\n'.repeat(12);
let files = 0;

/** Runs a spec file, and gives the names of the waits that are taken for those of its first test. */
function waitsOfFirstTest(source) {
  const codes: ReturnType<typeof codeOfSpec>[] = [];
  const bodies: (() => void)[] = [];
  const found: string[] = [];
  const note = (body) => (codes.push(codeOfSpec(note, body)), bodies.push(body));
  const wait = (name) => isCalledFrom(codes[0], wait) && found.push(name);
  const helpers = runInThisContext(
    `(note) => ({
      it: (body) => { note(body); },
      lowered: (fn) => function () { ${PADDING} return fn.apply(this, arguments); },
      wrapped: (fn) => () => { ${PADDING} fn(); },
    })`,
    { filename: 'helpers.js' },
  )(note);
  const later = (body) => bodies.push(body);
  runInThisContext(`({ it, lowered, wrapped, later, wait }) => {${source}}`, {
    filename: `${files++}.spec.js`,
  })({ ...helpers, later, wait });
  for (const body of bodies) body();
  return found;
}

it('takes in the callbacks of a test, and not what follows it', () => {
  const source = `
    it(() => {
      wait('test');
      later(() => wait('callback'));
    });
    later(() => wait('hook'));`;
  expect(waitsOfFirstTest(source)).toEqual(['test', 'callback']);
});

it('leaves out the hook after an async test that Babel has lowered', () => {
  const source = `
    it(lowered(function () {
      wait('test');
    }));
    later(() => wait('hook'));`;
  expect(waitsOfFirstTest(source)).toEqual(['test']);
});

it('leaves out the next test, however long the wrapper of this one is', () => {
  const source = `
    it(wrapped(() => {
      wait('test');
    }));
    it(() => wait('next test'));`;
  expect(waitsOfFirstTest(source)).toEqual(['test']);
});
