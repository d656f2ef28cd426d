export { findComponentFaults } from './find';
export { planComponentFixes } from './fix';
export type * from './types';
