import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { ensureChromium } from './chromium.mjs';
import { root, run } from './run.mjs';

/** Builds and packs the library, unless `npm test` has, and returns the tarball's path. */
export function tarball() {
  if (process.env.ZT_TARBALL) return process.env.ZT_TARBALL;
  const folder = join(root, 'tmp');
  mkdirSync(folder, { recursive: true });
  const { stdout } = run('npm', ['pack', '--pack-destination', folder], { capture: true });
  return join(folder, stdout.trim().split('\n').at(-1));
}

/** A user's project, outside the checkout, so that nothing resolves from the workspace. */
export class Consumer {
  folder = mkdtempSync(join(tmpdir(), 'zoneless-testing-'));
  moreEnv = {};

  /** Writes each text, or each object as JSON. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const file = join(this.folder, name);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content, null, 2));
    }
  }

  /** Copies a file or folder of the workspace. */
  copy(from, to, filter) {
    cpSync(join(root, from), join(this.folder, to), { recursive: true, filter });
  }

  /** Installs exactly `devDependencies`. `manifest` has more fields for package.json. */
  install(devDependencies, manifest = {}) {
    const allowScripts = { node: true, esbuild: true, 'zoneless-testing': true };
    this.write({ 'package.json': { private: true, devDependencies, allowScripts, ...manifest } });
    const args = ['install', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
    run('npm', args, { cwd: this.folder, capture: true });
  }

  versionOf(name) {
    const manifest = join(this.folder, 'node_modules', name, 'package.json');
    return JSON.parse(readFileSync(manifest, 'utf8')).version;
  }

  /** What makes a command use the project's own tools, and its own Node if it has one. */
  get env() {
    const PATH = [join(this.folder, 'node_modules', '.bin'), process.env.PATH].join(delimiter);
    const quiet = { NG_CLI_ANALYTICS: 'false', NO_COLOR: '1' };
    return { PATH, CHROME_BIN: ensureChromium(), ...quiet, ...this.moreEnv };
  }

  run(command, args, { env, ...options } = {}) {
    return run(command, args, {
      cwd: this.folder,
      capture: true,
      env: { ...this.env, ...env },
      ...options,
    });
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
