import { relative } from 'node:path';
import { expect, it } from 'vitest';
import { usesOfZonePackage } from '../../../migrate/workspace/zone-package';
import { makeProject } from './project';

it('lists what loads zone.js, and no comment, dependency or generated file that names it', () => {
  const { root } = makeProject({
    'package.json': { dependencies: { 'zone.js': '~0.16.0' } },
    'src/polyfills.ts': `// import 'zone.js/testing';\nimport 'zone.js';\n`,
    'src/app.config.ts': `export const providers = [provideZoneChangeDetection()];\n`,
    'docs/search_index.js': `var INDEX = ${JSON.stringify([...Array(500).fill('word'), 'zone.js'])};`,
  });
  const places = usesOfZonePackage(root).map(({ path, line }) => `${relative(root, path)}:${line}`);
  expect(places.sort()).toEqual(['src/app.config.ts:1', 'src/polyfills.ts:2']);
});
