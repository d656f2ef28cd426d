import type TS from 'typescript';

/** Who made a change: this function, or possibly its caller. */
type Author = 'own' | 'caller';

/** The first point after a change at which Angular may render. */
interface Gap {
  anchor: TS.Node;
  author: Author;
  /** A fixture that had never rendered by then, and so needs no notification. */
  fresh?: string;
  isServed?: boolean;
}

/** What is known at one point of a function. */
export interface State {
  change?: Author;
  gaps: Gap[];
  fresh?: string;
}

/** The author that decides where a notification goes. */
export function strongest(...authors: (Author | undefined)[]): Author | undefined {
  return authors.includes('own') ? 'own' : authors.find(Boolean);
}

/** What is known where two branches meet. */
export function merge(one: State, other: State): State {
  const gaps = new Map<TS.Node, Gap>();
  for (const gap of [...one.gaps, ...other.gaps]) {
    if (gaps.get(gap.anchor)?.author !== 'own') gaps.set(gap.anchor, gap);
  }
  return {
    change: strongest(one.change, other.change),
    gaps: [...gaps.values()],
    fresh: one.fresh === other.fresh ? one.fresh : undefined,
  };
}
