import 'zoneless-testing/jasmine';
