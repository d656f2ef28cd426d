// Keeps full runs, so that the next command need not repeat one on the very same inputs.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { writeFileAtomic } from '../../engine';
import type { SuiteRun } from '../../verify/run-suite';
import { foldersUpFrom, installedFile } from '../../workspace/paths';

/** A full run, with what it takes to repeat it. */
export interface StoredRun {
  run: SuiteRun;
  seed: string;
  ms: number;
}

/** Tests may depend on the date, which no digest shows. */
const KEPT_MS = 60 * 60_000;
/** Reading the workspace takes a second or two, which a quicker run would not pay back. */
const WORTH_KEEPING_MS = 10_000;
const LARGE = 1 << 20;
/** What version control, the tools and this command write for themselves. */
const NOT_INPUT = /^\.(git|angular|nx|turbo|cache|vite|vite-temp|zoneless-testing)$/;
/** What a run writes beside a package.json. */
const OUTPUT = /^(coverage|out-tsc)$/;
const SHELL_STATE = /^(_|OLDPWD|SHLVL)$/;

/** A digest of every file in the repository and of the installed packages, and when the last of them changed. */
function readInputs(cwd: string): { digest: string; changedAt: number } {
  const hash = createHash('sha256');
  const seen = new Set<string>();
  let changedAt = 0;
  const visit = (path: string, isInstalled: boolean): void => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isFile()) {
      changedAt = Math.max(changedAt, stats.ctimeMs);
      // The user's own files go by content, since putting one back gives it a new time.
      const content = isInstalled || stats.size > LARGE ? `${stats.mtimeMs}` : readFileSync(path);
      hash.update(`${path}\0${stats.size}\0`).update(content);
    } else if (stats?.isDirectory() && !seen.has(realpathSync.native(path))) {
      seen.add(realpathSync.native(path));
      const names = readdirSync(path).sort();
      const isOutput = (name: string): boolean =>
        OUTPUT.test(name) && names.includes('package.json');
      for (const name of names.filter((each) => !NOT_INPUT.test(each) && !isOutput(each)))
        visit(join(path, name), isInstalled || name === 'node_modules');
    }
  };
  const folders = foldersUpFrom(cwd);
  visit(folders.find((folder) => existsSync(join(folder, '.git'))) ?? cwd, false);
  for (const folder of folders) visit(join(folder, 'node_modules'), true);
  return { digest: hash.digest('hex'), changedAt };
}

/** The stored runs of one test command in one folder. Whatever goes wrong here only costs a run. */
export class StoredRuns {
  private readonly folder?: string;

  constructor(
    private readonly cwd: string,
    private readonly command: string,
  ) {
    const installed = installedFile(cwd, 'zoneless-testing');
    this.folder = installed && join(dirname(installed), '.cache', 'zoneless-testing');
  }

  /** A recent run of the files as they are now. */
  find(): StoredRun | undefined {
    try {
      const recent = readdirSync(this.folder!).filter((name) => {
        const isRecent = Date.now() - statSync(join(this.folder!, name)).mtimeMs < KEPT_MS;
        if (!isRecent) rmSync(join(this.folder!, name));
        return isRecent;
      });
      return recent.length
        ? JSON.parse(readFileSync(this.pathFor(readInputs(this.cwd).digest), 'utf8'))
        : undefined;
    } catch {
      return undefined;
    }
  }

  /** Keeps a run that has just ended, unless an input changed while it ran. */
  keep(stored: StoredRun, startedAt: number): void {
    if (!this.folder || stored.ms < WORTH_KEEPING_MS) return;
    try {
      const { digest, changedAt } = readInputs(this.cwd);
      if (changedAt > startedAt) return;
      mkdirSync(this.folder, { recursive: true });
      writeFileAtomic(this.pathFor(digest), JSON.stringify(stored));
    } catch {
      // The next command runs the tests itself.
    }
  }

  private pathFor(digest: string): string {
    const env = Object.entries(process.env)
      .filter(([name]) => !SHELL_STATE.test(name) && !/^npm_/.test(name))
      .sort();
    const key = JSON.stringify([
      digest,
      this.cwd,
      this.command,
      process.version,
      env,
      new Date().toDateString(),
    ]);
    return join(this.folder!, `${createHash('sha256').update(key).digest('hex')}.json`);
  }
}
