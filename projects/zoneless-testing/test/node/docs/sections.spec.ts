import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SECTIONS, seeManual } from '../../../src/manual';

it.each(SECTIONS)('the manual has the section that errors name as %s', (section) => {
  const [, page, anchor] = /zoneless-testing\/(\S+)#(\S+)$/.exec(seeManual(section))!;
  const anchors = Array.from(readFileSync(page, 'utf8').matchAll(/^## (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
  expect(anchors).toContain(anchor);
});
