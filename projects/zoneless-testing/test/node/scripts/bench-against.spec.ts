import { expect, it } from 'vitest';
import { comparePairs } from '../../../../../scripts/lib/bench-reports.mjs';
import { runInTurns, Turns } from '../../../../../scripts/lib/bench-turns.mjs';

it('starts a round only while the other process waits, or has ended', () => {
  const [turns, started] = [new Turns(['a', 'b']), [] as string[]];
  const ask = (name) => turns.ask(name, () => started.push(name));
  ask('b');
  expect(started).toEqual([]);
  ask('a');
  expect(started).toEqual(['a']);
  ask('a');
  ask('b');
  expect(started).toEqual(['a', 'b', 'a']);
  turns.leave('a');
  ask('b');
  expect(started).toEqual(['a', 'b', 'a', 'b', 'b']);
});

it('lets one job finish when the other fails, and then reports that failure', async () => {
  const rounds: string[] = [];
  const job = (name, count) => async (url) => {
    for (let round = 0; round < count; round++) {
      await fetch(url, { method: 'POST' });
      rounds.push(name);
    }
    if (name === 'b') throw new Error('b has failed');
  };
  await expect(runInTurns([job('a', 4), job('b', 2)])).rejects.toThrow('b has failed');
  expect(rounds.join('')).toBe('ababaa');
});

const report = (row, ...times) => ({ row, samples: { ours: times } });

it('compares each round with the one beside it, so a slow spell does not count', () => {
  const pairs = [
    [[report('wait', 1, 10, 30)], [report('wait', 2, 20, 2)]],
    [[report('wait', 3, 3, 3)], [report('wait', 4, 4, 4)]],
  ];
  expect(comparePairs(pairs)).toEqual([{ row: 'wait', ours: 3, theirs: 4, ratios: [0.5, 0.75] }]);
});

it('gives no figure for builds that ran their calls in different orders', () => {
  const reports = [report('wait', 1), report('click', 1)];
  expect(() => comparePairs([[reports, reports.toReversed()]])).toThrow(
    'The builds did not time the same calls in turns:\nwait; click\nclick; wait',
  );
});
