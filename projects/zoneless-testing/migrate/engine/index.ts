export { applyPlan } from './files/apply-plan';
export { writeFileAtomic } from './files/atomic-write';
export { changeText, decodeTextFile, encodeText, readTextFile } from './files/text-file';
export type { TextEncoding, TextFile } from './files/text-file';
export { planMigration } from './plan';
export { loadTypeScript } from './project/load-typescript';
export { findZoneTies } from './ties';
export * from './types';
