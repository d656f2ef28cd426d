import 'zoneless-testing/vitest';
import './configure.mjs';
