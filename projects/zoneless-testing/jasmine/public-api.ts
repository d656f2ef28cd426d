import './hooks';

export * from './matchers';
