/*
 * Which properties a template may read, from the words after a dot in its compiled function. That is too
 * many, which is harmless: a name counts only once a field of that name has changed.
 */

/** Property names. A set is never changed, so it can be the key of a cache. */
export type Names = ReadonlySet<string>;

const { getPrototypeOf } = Object;

const NONE: Names = new Set();
const ofCode = new WeakMap<object, Names>();
const unions = new WeakMap<Names, WeakMap<Names, Names>>();
const widened = new WeakMap<Names, WeakMap<object, Names>>();

function remembered<K extends object, V>(cache: WeakMap<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}

/** The names in a method or a compiled template. The part that creates a view has only listeners. */
export function namesIn(code: object): Names {
  return remembered(ofCode, code, () => {
    const text = Function.prototype.toString.call(code);
    const isTemplate = /\brf & [12]\b/.test(text);
    const reading = isTemplate ? (text.split('rf & 2')[1] ?? '') : text;
    return new Set(Array.from(reading.matchAll(/\.([a-z_$][\w$]*)/gi), ([, name]) => name!));
  });
}

/** The names of both. */
export function unite(a: Names = NONE, b: Names): Names {
  return remembered(
    remembered(unions, a, () => new WeakMap()),
    b,
    () => ([...b].every((name) => a.has(name)) ? a : new Set([...a, ...b])),
  );
}

function codeOf(prototype: object | null, name: string): unknown {
  if (!prototype || !getPrototypeOf(prototype)) return undefined;
  const member = Object.getOwnPropertyDescriptor(prototype, name);
  return member ? (member.get ?? member.value) : codeOf(getPrototypeOf(prototype), name);
}

/** These names, with what the getters and methods of an object read under them. None is called. */
export function namesThrough(object: object, names: Names): Names {
  const prototype = getPrototypeOf(object) as object | null;
  if (!prototype) return names;
  return remembered(
    remembered(widened, names, () => new WeakMap()),
    prototype,
    () => {
      const all = new Set(names);
      for (const name of all) {
        const code = name === 'constructor' ? undefined : codeOf(prototype, name);
        if (typeof code === 'function') namesIn(code).forEach((each) => all.add(each));
      }
      return all.size === names.size ? names : all;
    },
  );
}
