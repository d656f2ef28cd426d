export { findComponentFaults } from './find';
export { planComponentFixes } from './fix';
export { formatComponentReport } from './report';
export type * from './types';
