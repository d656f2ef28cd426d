import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { parseEnv } from 'node:util';
import { foldersUpFrom } from '../workspace/paths';
import { preloadOption, PRELOAD_FILE } from './probe/children';
import { RESULTS_FOLDER } from './results';

/** Nx loads these, but only for variables that are not set: https://nx.dev/recipes/tips-n-tricks/define-environment-variables */
const NX_ENV_FILES = ['.env.local', '.local.env', '.env'];

function nodeOptionsOfNx(cwd: string): string | undefined {
  const root = foldersUpFrom(cwd).find((folder) => existsSync(join(folder, 'nx.json')));
  return (root ? NX_ENV_FILES.map((name) => join(root, name)) : [])
    .filter((path) => existsSync(path))
    .map((path) => parseEnv(readFileSync(path, 'utf8'))['NODE_OPTIONS'])
    .find(Boolean);
}

/** Keeps task runners from replaying a run, and from storing one that was partial or had its exit code hidden. */
function withoutCaches(folder: string): NodeJS.ProcessEnv {
  return {
    NX_SKIP_NX_CACHE: 'true',
    // Forcing stops only the reads, and cannot go with TURBO_CACHE.
    TURBO_FORCE: 'true',
    TURBO_CACHE: undefined,
    TURBO_CACHE_DIR: join(folder, 'turbo'),
    TURBO_REMOTE_CACHE_READ_ONLY: 'true',
  };
}

/** The environment in which each Node process of a test command loads the probe and reports to `folder`. */
export function prepareEnvironment(cwd: string, folder: string): NodeJS.ProcessEnv {
  // The file names the folder itself, since Turborepo lets NODE_OPTIONS through but no variable of ours.
  writeFileSync(
    join(folder, PRELOAD_FILE),
    `process.env.${RESULTS_FOLDER} = __dirname;\nrequire(${JSON.stringify(join(__dirname, 'probe', 'preload.js'))});\n`,
  );
  const env = { ...process.env };
  // The probe takes these for the mark of a runner's worker.
  delete env['JEST_WORKER_ID'];
  delete env['VITEST'];
  const path = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const tools = foldersUpFrom(cwd).map((each) => join(each, 'node_modules', '.bin'));
  const own = env['NODE_OPTIONS'] ?? nodeOptionsOfNx(cwd) ?? '';
  return {
    CI: 'true',
    ...env,
    [path]: [env[path], ...tools].join(delimiter),
    NODE_OPTIONS: `${own} ${preloadOption(folder)}`.trim(),
    ...withoutCaches(folder),
  };
}
