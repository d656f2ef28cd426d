import type { ComponentFixture } from '@angular/core/testing';
import {
  DEFER_STATES,
  enterState,
  hasState,
  innerBlocksOf,
  loadBlock,
  outerBlocksOf,
  stateOf,
  type DeferBlock,
} from '../angular/defer-blocks';
import { settleNow } from '../waiting/settle';
import { describeValue, quoted } from './describe';
import { assertFixture } from './fixtures';
import { trackFromSpec } from './track-from-spec';

/** What a `@defer` block can show. `'complete'` is its main content. */
export type DeferState = 'placeholder' | 'loading' | 'complete' | 'error';

function listBlocks(blocks: DeferBlock[], path: number[] = []): string[] {
  return blocks.flatMap((block, index) => [
    `  ${path.length ? `[${[...path, index].join(', ')}]` : index}: ${stateOf(block) ?? 'empty'}`,
    ...listBlocks(innerBlocksOf(block), [...path, index]),
  ]);
}

function findBlock(fixture: ComponentFixture<unknown>, path: number[], name: string): DeferBlock {
  const outer = outerBlocksOf(fixture);
  let block = outer[path[0]!];
  for (const index of path.slice(1)) block = block && innerBlocksOf(block)[index];
  if (block) return block;
  throw new Error(
    `showDeferred() found no ${name}. ` +
      (outer.length ? `The fixture shows:\n${listBlocks(outer).join('\n')}` : 'There is none.') +
      '\nA block inside an @if or another block exists once that is shown.',
  );
}

async function show(fixture: unknown, state: DeferState, which: unknown): Promise<void> {
  assertFixture(fixture, 'showDeferred()');
  if (!DEFER_STATES.includes(state)) {
    throw new TypeError(
      `showDeferred() needs one of ${quoted(DEFER_STATES)}, but got ${describeValue(state)}.`,
    );
  }
  const path = [which].flat() as number[];
  if (!path.length || !path.every((index) => Number.isInteger(index) && index >= 0)) {
    throw new TypeError(
      `showDeferred() needs the index of a block, or a list such as [0, 1] for a nested one, but got ${describeValue(which)}.`,
    );
  }
  await settleNow(fixture);
  const name = `@defer block ${path.length > 1 ? `[${path.join(', ')}]` : path[0]}`;
  const block = findBlock(fixture, path, name);
  if (!hasState(block, state)) throw new Error(`The ${name} has no @${state}.`);
  if (state === 'complete' && !(await loadBlock(block))) {
    throw new Error(`The ${name} could not load its components, directives or pipes.`);
  }
  enterState(block, state);
  // Angular ignores a step back, and the test would go on with the wrong state.
  // https://github.com/angular/angular/blob/v22.3.4/packages/core/src/defer/rendering.ts
  if (stateOf(block) !== state) {
    throw new Error(
      `The ${name} cannot go from "${stateOf(block)}" back to "${state}".\n` +
        `Mount with defer: 'manual', and show the states in the order ${quoted(DEFER_STATES)}.`,
    );
  }
  await settleNow(fixture);
}

/**
 * Shows one state of a `@defer` block, and settles. Mount with `defer: 'manual'`, so that no trigger
 * gets there first.
 *
 * @param which The block's index in the order of the templates, or a path: `[0, 1]` is the second
 *   block inside the first.
 * @example
 * await showDeferred(fixture, 'loading');
 */
export function showDeferred<C>(
  fixture: ComponentFixture<C>,
  state: DeferState,
  which: number | readonly number[] = 0,
): Promise<void> {
  return trackFromSpec('showDeferred()', showDeferred, () => show(fixture, state, which));
}
