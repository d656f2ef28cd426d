import type { Linter, Rule } from 'eslint';
import { noRealSleep } from './rules/no-real-sleep';
import { noUnawaitedWait } from './rules/no-unawaited-wait';
import { noZoneHelpers } from './rules/no-zone-helpers';
import { preferSettle } from './rules/prefer-settle';

const recommended: Linter.Config = {
  name: 'zoneless-testing/recommended',
  files: ['**/*.{spec,test}.{ts,mts,cts,tsx,js,mjs}'],
  rules: {
    'zoneless-testing/no-zone-helpers': 'error',
    'zoneless-testing/no-unawaited-wait': 'error',
    'zoneless-testing/no-real-sleep': 'error',
    // The default migration keeps detectChanges(), and its result should pass this config.
    'zoneless-testing/prefer-settle': 'warn',
  },
};

/** An ESLint plugin, for flat config, that keeps specs free of zone.js and of forgotten awaits. */
const plugin: {
  meta: { name: string };
  rules: Record<string, Rule.RuleModule>;
  configs: { recommended: Linter.Config };
} = {
  meta: { name: 'zoneless-testing' },
  rules: {
    'no-real-sleep': noRealSleep,
    'no-unawaited-wait': noUnawaitedWait,
    'no-zone-helpers': noZoneHelpers,
    'prefer-settle': preferSettle,
  },
  configs: { recommended },
};

recommended.plugins = { 'zoneless-testing': plugin };

export = plugin;
