import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { _runner } from 'zoneless-testing';

/* In a browser, Vitest maps the stack of an error but not the places that its message names. */

const INLINE_MAP = 'sourceMappingURL=data:application/json;base64,';
const maps = new Map<string, TraceMap | undefined>();

/** Synchronous, because an error's message is. */
function loadMap(url: string): TraceMap | undefined {
  try {
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    request.send();
    const start = request.responseText.lastIndexOf(INLINE_MAP);
    if (start < 0) return undefined;
    const text = atob(request.responseText.slice(start + INLINE_MAP.length));
    const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
    return new TraceMap(new TextDecoder().decode(bytes), url.split('?')[0]);
  } catch {
    // The generated place still tells the file.
    return undefined;
  }
}

export function mapPlacesInMessages(): void {
  _runner.mapLocationsWith((place) => {
    const url = place.source;
    if (!url.startsWith(location.origin) || url.includes('/node_modules/')) return place;
    if (!maps.has(url)) maps.set(url, loadMap(url));
    const map = maps.get(url);
    const original = map && originalPositionFor(map, place);
    return original?.source ? { ...original, source: original.source } : place;
  });
}
