import type { EntryPoint } from './origin';

interface Patch {
  readonly target: Record<string, unknown>;
  readonly name: string;
  readonly replacement: unknown;
  readonly descriptor: PropertyDescriptor | undefined;
}

/** Patches that could not be undone yet, because a spy or another clock sits on top of them. */
let covered: Patch[] = [];

function undo({ target, name, replacement, descriptor }: Patch): boolean {
  const now = Object.getOwnPropertyDescriptor(target, name);
  if ((now?.get ?? now?.value) !== replacement) return false;
  if (descriptor) Object.defineProperty(target, name, descriptor);
  else delete target[name];
  return true;
}

/** Undoes the patches that have come back to the top since their set was restored. */
export function undoUncoveredPatches(): void {
  covered = covered.filter((patch) => !undo(patch));
}

/** Replacements of globals that are undone together. One that outlives its set must act as the original. */
export class GlobalPatches {
  private patches: Patch[] = [];
  private isRestored = false;

  /** @param isExempt Whether the caller is to get the originals all the same. */
  constructor(private readonly isExempt?: () => boolean) {}

  /** Whether the replacements apply to the caller. */
  get active(): boolean {
    return !this.isRestored && !this.isExempt?.();
  }

  /** Replaces `owner[name]`, where the platform has it. */
  replace<T>(owner: object | undefined, name: string, create: (original: T) => T): void {
    const target = owner as Record<string, unknown> | undefined;
    if (typeof target?.[name] !== 'function') return;
    const descriptor = Object.getOwnPropertyDescriptor(target, name);
    const replacement = create(target[name] as T);
    const enumerable = descriptor?.enumerable ?? false;
    Object.defineProperty(target, name, {
      value: replacement,
      enumerable,
      writable: true,
      configurable: true,
    });
    this.patches.unshift({ target, name, replacement, descriptor });
  }

  /** Puts a getter in the place of `owner[name]`. */
  replaceGetter(owner: object, name: string, get: () => unknown): void {
    const descriptor = Object.getOwnPropertyDescriptor(owner, name);
    Object.defineProperty(owner, name, { get, configurable: true });
    this.patches.unshift({ target: owner as Patch['target'], name, replacement: get, descriptor });
  }

  /** Replaces a function. `intercept` gets the arguments and a way to call the original. */
  intercept(
    owner: object | undefined,
    name: string,
    intercept: (args: unknown[], original: (args: unknown[]) => unknown, self: unknown) => unknown,
  ): void {
    const isActive = (): boolean => this.active;
    this.replace<(...args: unknown[]) => unknown>(owner, name, (original) => {
      return function (this: unknown, ...args: unknown[]) {
        const callOriginal = (given: unknown[]): unknown => original.apply(this, given);
        return isActive() ? intercept(args, callOriginal, this) : callOriginal(args);
      };
    });
  }

  /** The replacement that callers of `name` meet first. A call stack is cut there. */
  outermost(name: string): EntryPoint | undefined {
    return this.patches.find((patch) => patch.name === name)?.replacement as EntryPoint | undefined;
  }

  restore(): void {
    this.isRestored = true;
    covered.unshift(...this.patches.splice(0));
    undoUncoveredPatches();
  }
}
