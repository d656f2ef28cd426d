import { NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { keepOnZone, legacyRendering } from 'zoneless-testing';
import { configureZoneless } from '../../support/testbed';

/** Only the stand-in has a `run` of its own. */
const isMarked = () => Object.hasOwn(TestBed.inject(NgZone), 'run');
const marked = () => expect(isMarked()).toBe(true);
const unmarked = () => expect(isMarked()).toBe(false);

// These specs have namesakes on purpose, which Jasmine 6 refuses by default.
globalThis['jasmine']?.getEnv().configure({ forbidDuplicateNames: false });

describe('a marker with a title', () => {
  beforeEach(() => configureZoneless());

  describe('among namesakes', () => {
    it('works', unmarked);
    legacyRendering('works');
    it('works', marked);
    it('works', unmarked);
    describe('nested', () => it('works', unmarked));
  });

  describe('above a describe with a namesake', () => {
    legacyRendering('works');
    describe('works', () => it('works', unmarked));
    it('works', marked);
  });

  describe('in a stack of markers', () => {
    legacyRendering('first');
    legacyRendering('second');
    it('first', marked);
    it('second', marked);
    it('third', unmarked);
  });

  describe('under an outer hook', () => {
    let inHook: boolean;
    beforeEach(() => void (inHook = isMarked()));
    describe('that starts the TestBed', () => {
      legacyRendering('holds that hook');
      it('holds that hook', () => expect(inHook).toBe(true));
      it('holds it for no other test', () => expect(inHook).toBe(false));
    });
  });

  describe('in a loop', () => {
    [1, 2, 3].forEach((size) => {
      if (size === 2) legacyRendering(`has size ${size}`);
      it(`has size ${size}`, size === 2 ? marked : unmarked);
    });
    [1, 2].forEach((size) => {
      if (size === 1) legacyRendering('is 100% the same');
      it('is 100% the same', size === 1 ? marked : unmarked);
    });
  });

  describe('in a describe that has a marker of the other kind', () => {
    keepOnZone({ provideZone: false });
    legacyRendering('wins');
    it('wins', marked);
    it('wins for no other test', unmarked);
  });

  // Jasmine has no tables, and only Vitest has `for`.
  for (const kind of ['each', 'for'].filter((name) => name in it)) {
    describe(`above it.${kind}`, () => {
      it[kind]([0])('adds %s', unmarked);
      legacyRendering('adds %s');
      it[kind]([1, 2, 3])('adds %s', marked);
      it[kind]([4])('adds %s', unmarked);
      it('adds nothing', unmarked);

      legacyRendering('has one title');
      it[kind]([1, 2])('has one title', marked);
      it('has one title', unmarked);
    });

    describe[kind]([1])(`inside describe.${kind}`, () => {
      legacyRendering('works');
      it('works', marked);
      it('works', unmarked);
    });
  }
});
