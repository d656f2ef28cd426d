import { configure, type ConfigFn } from '@testing-library/dom';

const PACKAGE = '@testing-library/dom';

interface Library {
  configure: typeof configure;
}

interface Globals {
  vi?: { importActual(name: string): Promise<Library> };
  beforeAll?(hook: () => Promise<void>): void;
  process?: {
    env?: { VITEST?: string };
    cwd(): string;
    getBuiltinModule?(name: 'module'): { createRequire(from: string): (name: string) => Library };
  };
}

const { vi, beforeAll, process } = globalThis as unknown as Globals;

function copyOfNode(): Library | undefined {
  if (!process?.env?.VITEST) return undefined;
  try {
    return process.getBuiltinModule?.('module').createRequire(`${process.cwd()}/`)(PACKAGE);
  } catch (error) {
    if ((error as { code?: string }).code === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

/**
 * Configures DOM Testing Library. Under Vitest there can be two copies, each with its own
 * configuration: Vite gives a spec the package's ES module, while Node gives its CommonJS build to
 * other packages. This file may be loaded by either, and a copy that it missed would hang.
 * https://github.com/testing-library/dom-testing-library/blob/v10.4.1/src/config.ts
 */
export function configureEachCopy(change: ConfigFn): void {
  configure(change);
  copyOfNode()?.configure(change);
  if (!vi) return;
  const configured = vi.importActual(PACKAGE).then((copyOfVite) => copyOfVite.configure(change));
  beforeAll?.(() => configured);
}
