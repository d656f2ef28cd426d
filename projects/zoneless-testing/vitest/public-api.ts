import './browser-mode';
import './hooks';
import './polling';

export * from './matchers';
