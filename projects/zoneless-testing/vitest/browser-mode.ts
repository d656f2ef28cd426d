import { _runner } from 'zoneless-testing';
import { mapPlacesInMessages } from './source-maps';

if ('__vitest_browser__' in globalThis) {
  mapPlacesInMessages();
  // Here even a chunk that TestBed has loaded takes real time to import again.
  _runner.followDeferredChunks();
}
