/** The headings of docs/failing-tests.md that errors link to. A test checks that each exists. */
export const SECTIONS = [
  'a-wait-was-not-awaited',
  'whenstable-gave-up',
  'ng0100-or-a-stale-view',
  'unhandled-error',
  'timers-are-left-or-flush-reaches-its-limit',
  'an-entry-point-is-wrong-or-missing',
  'angular-lacks-a-private-api',
] as const;

/** The last line of an error. The package carries its manual, so the path can be opened offline. */
export function seeManual(section: (typeof SECTIONS)[number]): string {
  return `\nSee node_modules/zoneless-testing/docs/failing-tests.md#${section}`;
}
