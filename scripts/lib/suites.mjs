export const TEST = 'projects/zoneless-testing/test';

/** Each suite runs on every runner. See `runSpecs` for the fields. */
export const SUITES = {
  contract: { specs: [`${TEST}/contract/**/*.spec.ts`] },
  zone: { specs: [`${TEST}/zone/**/*.spec.ts`], zone: true },
  contractBesideZone: { specs: [`${TEST}/contract/**/*.spec.ts`], zone: true },
  standalone: { specs: [`${TEST}/standalone/*.spec.ts`], entryPoint: false },
  samples: { specs: ['projects/sample-specs/*/*.spec.ts'] },
  before: { specs: ['projects/sample-specs/*/before/*.spec.ts'], zone: true },
};
