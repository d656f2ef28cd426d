import 'zoneless-testing/vitest';
