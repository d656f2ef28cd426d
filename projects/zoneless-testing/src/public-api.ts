export * from './inputs/public-api';
export * from './matchers/public-api';
