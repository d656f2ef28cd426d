import type TS from 'typescript';
import { wrapperName } from '../analysis/apis';
import { append, reach } from '../memo';
import { ts } from '../project/compiler';
import type { Project } from '../analysis/project';
import type { Remark, Rewrite } from '../rewrites/rewrite';
import { meetAwait } from './awaits';
import { meetChain } from './chains';
import { meetClock } from './clock';
import { meetAsync } from './functions';
import { meetHolder } from './holders';
import { blocked, type Need, type Outcome } from './needs';
import { meetValue } from './values';

const RULES: Record<Need['kind'], (project: Project, need: Need) => Outcome> = {
  await: meetAwait,
  async: meetAsync,
  value: meetValue,
  holder: meetHolder,
  chain: meetChain,
  clock: meetClock,
};

/** Where a spread starts: an edit, and what follows from it. */
export interface Seed extends Outcome {
  node: TS.Node;
}

interface Step extends Seed {
  applied?: boolean;
  followers?: Step[];
}

/** Spreads `async` from the waits to all their callers, where all of them can take it. */
export class Spread {
  private readonly steps = new Map<TS.Node, Map<string, Step>>();
  /** The code that stays on zone.js, and why. */
  private readonly held = new Map<TS.Node, Remark[]>();

  constructor(private readonly rewrite: Rewrite) {}

  /** What keeps a node on zone.js, if anything does. */
  blockersOf(node: TS.Node): Remark[] | undefined {
    return this.held.get(node);
  }

  /** Whether a node is held, or inside a `fakeAsync` or another call that stays on zone.js. */
  isOnZone(node: TS.Node): boolean {
    return (
      this.rewrite.project.isHeld(node) ||
      !!ts.findAncestor(node, (part) => ts.isCallExpression(part) && this.held.has(part))
    );
  }

  /**
   * Applies the seeds that have to share a clock. Code that is connected in any way, such as two
   * tests with one helper, is converted together or not at all.
   */
  applyTogether(seeds: Seed[]): void {
    const stepsAt = new Map<TS.Node, Step[]>();
    const neighbours = new Map<TS.Node, TS.Node[]>();
    const withClock = (step: Step): Step[] => [
      ...this.followersOf(step),
      ...(step.blocker ? [this.stepFor({ kind: 'clock', node: step.node })] : []),
    ];
    for (const step of reach<Step>(seeds, withClock)) {
      append(stepsAt, step.node, step);
      for (const { node } of withClock(step)) {
        append(neighbours, step.node, node);
        append(neighbours, node, step.node);
      }
    }
    const seen = new Set<TS.Node>();
    for (const start of stepsAt.keys()) {
      if (seen.has(start)) continue;
      const nodes = [...reach([start], (node) => neighbours.get(node) ?? [])];
      const steps = nodes.flatMap((node) => stepsAt.get(node) ?? []);
      const outcomes = this.servesHeldTestsOnly(nodes) ? [blocked('held', start)] : steps;
      const blockers = outcomes.flatMap(({ blocker }) => blocker ?? []);
      for (const node of nodes) {
        seen.add(node);
        if (blockers.length) this.held.set(node, blockers);
      }
      if (!blockers.length) for (const step of steps) this.apply(step);
    }
  }

  /** Applies each seed whose consequences can all be met, and gives the reason for each other one. */
  applyEach(seeds: Seed[]): Map<Seed, Remark> {
    const refused = this.refusalsOf(seeds);
    const accepted = seeds.filter((seed) => !refused.has(seed));
    for (const step of reach<Step>(accepted, (step) => this.followersOf(step))) this.apply(step);
    return refused;
  }

  /**
   * The seeds whose consequences cannot all be met, or include one that `isUnwanted` picks, each with a
   * reason. Nothing is applied.
   */
  refusalsOf(seeds: Seed[], isUnwanted?: (step: Seed) => boolean): Map<Seed, Remark> {
    const leaders = new Map<Step, Step[]>();
    const refused = new Map<Step, Remark>();
    for (const step of reach<Step>(seeds, (from) => this.followersOf(from))) {
      for (const follower of this.followersOf(step)) append(leaders, follower, step);
      const blocker =
        step.blocker ??
        this.held.get(step.node)?.[0] ??
        (isUnwanted?.(step) && blocked('unawaited-promise', step.node).blocker);
      if (blocker) refused.set(step, blocker);
    }
    for (const [step, blocker] of refused) {
      for (const leader of leaders.get(step) ?? []) {
        if (!refused.has(leader)) refused.set(leader, blocker);
      }
    }
    return refused;
  }

  /** A held test that shares a helper with a free one is converted with it, so that it holds no other. */
  private servesHeldTestsOnly(nodes: TS.Node[]): boolean {
    const { project } = this.rewrite;
    const isFreeTest = (node: TS.Node): boolean =>
      ts.isCallExpression(node) && !!wrapperName(project, node) && !project.isHeld(node);
    return nodes.some((node) => project.isHeld(node)) && !nodes.some(isFreeTest);
  }

  private apply(step: Step): void {
    if (!step.applied) step.edit?.(this.rewrite);
    step.applied = true;
  }

  private followersOf(step: Step): Step[] {
    return (step.followers ??= (step.next ?? []).map((need) => this.stepFor(need)));
  }

  private stepFor(need: Need): Step {
    const { kind, node, depth = 0, promised = false } = need;
    const known = this.steps.get(node) ?? new Map<string, Step>();
    const key = `${kind} ${depth} ${promised}`;
    const step = known.get(key) ?? { node, ...RULES[kind](this.rewrite.project, need) };
    this.steps.set(node, known.set(key, step));
    return step;
  }
}
