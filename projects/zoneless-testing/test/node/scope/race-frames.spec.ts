import { expect, it } from 'vitest';
import { RaceFrames } from '../../../src/scope/race-frames';

it('requests the frame of a race only while that is open and other code wants one', () => {
  const [frames, requested] = [new RaceFrames(), [] as string[]];
  const race = (name) => {
    frames.noteTimeout(name);
    expect(frames.postpone(() => requested.push(name))).toBe(true);
    return () => frames.endTimeout(name);
  };
  race('rendered')();
  race('open');
  expect(requested).toEqual([]);
  frames.requestAll();
  frames.requestAll();
  expect(requested).toEqual(['open']);
});

it('keeps no frame of a race whose timeout went to a fake clock', () => {
  expect(new RaceFrames().postpone(() => {})).toBe(false);
});
