import { keepOnZone, legacyRendering } from 'zoneless-testing';
import { declareZoneRenderingSpecs } from '../support/zone-rendering';

describe('the zone change detection of zone.js', () => {
  keepOnZone();
  declareZoneRenderingSpecs();
});

describe('legacyRendering() beside zone.js', () => {
  legacyRendering();
  declareZoneRenderingSpecs();
});
