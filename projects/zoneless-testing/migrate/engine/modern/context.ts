import type TS from 'typescript';
import type { Marks } from '../marks';
import type { Rewrite } from '../rewrites/rewrite';
import type { SpecSetup } from '../types';
import type { CodeUnderTest } from '../analysis/code-under-test';
import type { Limits } from './limits';

/** What the steps of the modern form share. */
export interface Context {
  rewrite: Rewrite;
  limits: Limits;
  marks: Marks;
  code: CodeUnderTest;
  verified: boolean;
  /** What holds for every spec that runs a node. */
  setupAt(node: TS.Node): SpecSetup;
}
