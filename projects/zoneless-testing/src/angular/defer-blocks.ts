import type { ɵDeferBlockDetails as DeferBlock } from '@angular/core';
import { DeferBlockBehavior, TestBed, type ComponentFixture } from '@angular/core/testing';
import { privateApiError, requireMembers } from './private-api-error';
import { privateExport } from './private-exports';

export type { DeferBlock };

/** The states of a `@defer` block, in the order of Angular's `DeferBlockState`. */
export const DEFER_STATES = ['placeholder', 'loading', 'complete', 'error'] as const;

type State = (typeof DEFER_STATES)[number];
type View = DeferBlock['lView'];

const FEATURE = 'showDeferred()';
const STATE_SLOT = 1;
const LOADING_FAILED = 3;

/** Whether the instantiated TestBed keeps the triggers of `@defer` blocks from playing. */
export function isDeferManual(): boolean {
  const config = TestBed.inject(privateExport('ɵDEFER_BLOCK_CONFIG', 'the option `defer`'));
  return config.behavior === DeferBlockBehavior.Manual;
}

function blocksIn(view: View): DeferBlock[] {
  const blocks: DeferBlock[] = [];
  privateExport('ɵgetDeferBlocks', FEATURE)(view, blocks);
  return blocks;
}

/** The blocks that a fixture shows now, without those inside another. */
export function outerBlocksOf({ componentRef }: ComponentFixture<unknown>): DeferBlock[] {
  requireMembers(componentRef.hostView, 'ViewRef', ['_lView']);
  return blocksIn(Reflect.get(componentRef.hostView, '_lView') as View);
}

/** The blocks in what a block shows now. */
export function innerBlocksOf({ lContainer }: DeferBlock): DeferBlock[] {
  const shown: unknown = lContainer.at(-1);
  const isView = Array.isArray(shown) && shown.includes(lContainer);
  return isView ? blocksIn(shown as View) : [];
}

/** What a block shows. One with no `@placeholder` starts with nothing. */
export function stateOf({ lView, tNode }: DeferBlock): State | undefined {
  const state = (lView[tNode.index + 1] as unknown[] | undefined)?.[STATE_SLOT];
  if (typeof state !== 'number') throw privateApiError('the state of a @defer block');
  return DEFER_STATES[state];
}

/** Whether a block has a template for a state. */
export function hasState({ tDetails }: DeferBlock, state: State): boolean {
  return state === 'complete' || tDetails[`${state}TmplIndex`] !== null;
}

/** Loads what a block defers. Gives false if that fails. */
export async function loadBlock({ tDetails, lView, tNode }: DeferBlock): Promise<boolean> {
  await privateExport('ɵtriggerResourceLoading', FEATURE)(tDetails, lView, tNode);
  return (tDetails.loadingState as number) !== LOADING_FAILED;
}

/** Puts a block into a state at once, whatever its `minimum` and `after`. */
export function enterState({ tNode, lContainer }: DeferBlock, state: State): void {
  const render = privateExport('ɵrenderDeferBlockState', FEATURE);
  render(DEFER_STATES.indexOf(state), tNode, lContainer, true);
}
