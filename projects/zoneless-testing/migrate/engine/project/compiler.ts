import type TypeScript from 'typescript';
import { loadTypeScript } from './load-typescript';

/** The project's TypeScript. A run is synchronous, so one binding serves all of it. */
export let ts: typeof TypeScript;

/** Makes `ts` the TypeScript that is installed for `cwd`. */
export function useTypeScriptOf(cwd: string): void {
  ts = loadTypeScript(cwd);
}
