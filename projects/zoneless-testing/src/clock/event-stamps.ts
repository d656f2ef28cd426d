import type { GlobalPatches } from './global-patches';
import { zoneApi } from './zone';

/*
 * The platform stamps an event as it makes it, from a clock that no script can replace. So each event gets
 * a `timeStamp` of its own: in its constructor, or else as it passes the document.
 */

type EventClass = new (...args: unknown[]) => Event;

const CLASSES = ['', 'Custom', 'Mouse', 'Pointer', 'Keyboard', 'Touch', 'Wheel'].map(
  (kind) => `${kind}Event`,
);
/** The events of methods such as `click()` and `focus()`, and those of the other common classes. */
const TYPES = (
  'click dblclick mousedown mouseup mousemove pointerdown pointerup pointermove keydown keyup ' +
  'focus blur focusin focusout beforeinput input change submit scroll dragstart drag dragover drop dragend'
).split(' ');

/**
 * The installed clock. All clocks share the listeners, since adding them costs more than a small
 * test.
 */
let installed: GlobalPatches | undefined;
const stampingClasses = new WeakMap<EventClass, EventClass>();
const watchedDocuments = new WeakSet<Document>();

function stamp<T extends Event>(event: T): T {
  if (!installed?.active || Object.hasOwn(event, 'timeStamp')) return event;
  return Object.defineProperty(event, 'timeStamp', {
    value: performance.now(),
    configurable: true,
  });
}

function stamping(original: EventClass): EventClass {
  if (!stampingClasses.has(original)) {
    const proxy: EventClass = new Proxy(original, {
      construct: (_, args, target) =>
        stamp(Reflect.construct(original, args, target === proxy ? original : target) as Event),
    });
    stampingClasses.set(original, proxy);
  }
  return stampingClasses.get(original)!;
}

/** Makes `event.timeStamp` follow `performance.now()`. */
export function stampEvents(patches: GlobalPatches): void {
  installed = patches;
  for (const name of CLASSES) {
    patches.replace<EventClass>(globalThis, name, (original) => {
      patches.replace(original.prototype, 'constructor', () => stamping(original));
      return stamping(original);
    });
  }
  const { document } = globalThis;
  if (!document || watchedDocuments.has(document)) return;
  watchedDocuments.add(document);
  // Taken from the prototype, to bypass a spy that the spec may have put on the document.
  const { addEventListener } = Object.getPrototypeOf(document) as Document;
  const listen = (): void =>
    TYPES.forEach((type) =>
      addEventListener.call(document, type, (event) => void stamp(event), true),
    );
  if (zoneApi()) zoneApi()!.root.run(listen);
  else listen();
}
