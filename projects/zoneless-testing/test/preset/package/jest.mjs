import 'zoneless-testing/jest';
import './configure.mjs';
