// `--keep-green` runs temporary forms of the specs, which no linter would pass.

/** The `scripts` of a package.json. */
export type Scripts = Record<string, string | undefined>;

const LINTER = /^(npx )?(eslint|prettier|stylelint|tslint|oxlint|biome|(ng|nx) lint)( |$)/;
const OTHER_SCRIPT =
  /^(?:npm run(?:-script)?|(?:pnpm|yarn)(?: run)?) (?:-s |--silent )?([\w:.-]+)( |$)/;
const QUOTED = /"[^"]*"|'[^']*'/g;

/** The commands of `a && b`. Undefined for a script that uses the shell in another way too. */
function stepsOf(script: string): string[] | undefined {
  const steps = script.split('&&').map((step) => step.trim());
  return steps.some((step) => /[|;&()`"'\n]/.test(step.replace(QUOTED, ''))) ? undefined : steps;
}

function onlyLints(step: string, scripts: Scripts, callers: string[] = []): boolean {
  const name = OTHER_SCRIPT.exec(step)?.[1];
  if (!name || !Object.hasOwn(scripts, name)) return LINTER.test(step);
  const steps = callers.includes(name) ? undefined : stepsOf(scripts[name]!);
  return !!steps?.every((each) => onlyLints(each, scripts, [...callers, name]));
}

/** What the `test` script and its hooks run apart from linters. Undefined if they run none, or cannot be taken apart. */
export function withoutLintSteps(scripts: Scripts): string | undefined {
  const parts = ['pretest', 'test', 'posttest'].flatMap((name) => scripts[name] || []).map(stepsOf);
  if (parts.includes(undefined)) return undefined;
  const steps = parts.flatMap((part) => part!);
  const kept = steps.filter((step) => !onlyLints(step, scripts));
  return kept.length && kept.length < steps.length ? kept.join(' && ') : undefined;
}
