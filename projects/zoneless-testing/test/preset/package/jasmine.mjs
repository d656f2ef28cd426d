import 'zoneless-testing/jasmine';
import './configure.mjs';
