export const TEST = 'projects/zoneless-testing/test';

/** Each suite runs on every runner. See `runSpecs` for the fields; one that names a runner has more specs for it. */
export const SUITES = {
  contract: { specs: [`${TEST}/contract/**/*.spec.ts`], vitest: [`${TEST}/mock-server/*.spec.ts`] },
  zone: { specs: [`${TEST}/zone/**/*.spec.ts`], zone: true },
  contractBesideZone: { specs: [`${TEST}/contract/**/*.spec.ts`], zone: true },
  standalone: { specs: [`${TEST}/standalone/*.spec.ts`], entryPoint: false },
  samples: { specs: ['projects/sample-specs/*/*.spec.ts'] },
  before: { specs: ['projects/sample-specs/*/before/*.spec.ts'], zone: true },
};
