import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildNode } from './lib/build-node.mjs';
import { root, run } from './lib/run.mjs';

rmSync(join(root, 'dist'), { recursive: true, force: true });
run('ng', ['build', 'zoneless-testing'], { capture: true });

// The root manifest is the published one, so that a git URL installs too. This one only marks the folder as ESM.
writeFileSync(join(root, 'dist/lib/package.json'), '{ "type": "module", "sideEffects": true }\n');
rmSync(join(root, 'dist/lib/.npmignore'), { force: true });

buildNode();
