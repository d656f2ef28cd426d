// npm run test:docs -- [karma|jest|vitest ...]. Compiles and runs the TypeScript examples of the manual.
//
// Each starts with a comment that names its file; the files of one page can import each other.
// `.karma.`, `.jest.` or `.vitest.` in a name keeps it to that runner, and `.zone.` loads zone.js.
// A page's `setup.ts` is the setup file of that page's specs.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { extractExamples, PAGES } from './lib/examples.mjs';
import { root } from './lib/run.mjs';
import { RUNNERS, runSpecs } from './lib/specs.mjs';

function checkLinks(page) {
  const text = readFileSync(join(root, page), 'utf8');
  const prose = text.replace(/```[^]*?```|`.*?`/g, '');
  for (const [, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
    const target = path ? join(root, dirname(page), path) : join(root, page);
    assert.ok(existsSync(target), `${page} links to ${path}, which does not exist.`);
    if (!anchor) continue;
    const anchors = Array.from(readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
    assert.ok(anchors.includes(anchor), `${page} links to ${path}#${anchor}, which is no heading.`);
  }
}

function suitesFor(runner, examples) {
  const others = RUNNERS.filter((each) => each !== runner);
  const files = examples.filter((file) => !others.some((other) => file.includes(`.${other}.`)));
  const suites = new Map();
  for (const spec of files.filter((file) => file.endsWith('.spec.ts'))) {
    const setup = files.find((file) => file === join(dirname(spec), 'setup.ts'));
    const zone = spec.includes('.zone.');
    const key = `${setup} ${zone}`;
    if (!suites.has(key)) suites.set(key, { specs: [], setup, zone });
    suites.get(key).specs.push(spec);
  }
  const compiled = files.filter((file) => !file.endsWith('.spec.ts'));
  return Array.from(suites.values(), (suite) => ({ ...suite, compiled }));
}

mkdirSync(join(root, 'tmp'), { recursive: true });
const folder = mkdtempSync(join(root, 'tmp', 'docs-'));
try {
  PAGES.forEach(checkLinks);
  const examples = extractExamples(folder).map((file) => relative(root, file));
  for (const runner of process.argv.length > 2 ? process.argv.slice(2) : RUNNERS) {
    for (const suite of suitesFor(runner, examples)) runSpecs(runner, suite);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
