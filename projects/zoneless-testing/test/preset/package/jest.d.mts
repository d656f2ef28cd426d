import 'zoneless-testing/jest';
