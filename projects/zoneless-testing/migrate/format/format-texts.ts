import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { extname, join } from 'node:path';
import { decodeTextFile, encodeText } from '../engine';
import { findTools } from './find-tools';
import type { Answer, Job, Texts } from './protocol';

/** A file that the migration writes. A new one has no `before`. */
export interface ChangedFile {
  /** Absolute. */
  path: string;
  before: Uint8Array | undefined;
  after: Uint8Array;
}

/** So long may one file take. The first also pays for the types that a rule of ESLint needs. */
const PATIENCE_MS = 300_000;
const WORKER = join(__dirname, extname(__filename) === '.ts' ? 'worker.mts' : 'worker.mjs');

const formatted = new Map<string, string>();
const warned = new Set<string>();

/**
 * Runs the project's own Prettier and `eslint --fix` on texts in memory, and gives the content of every
 * file. A tool leaves a file alone if it would also have changed it before. It never rejects for a
 * fault of theirs: that is a warning, given once, and the text stays as it is.
 */
export async function formatTexts(
  cwd: string,
  files: readonly ChangedFile[],
  onWarning: (message: string) => void = () => {},
): Promise<Map<string, Uint8Array>> {
  const result = new Map(files.map(({ path, after }) => [path, after]));
  const tools = findTools(cwd);
  if (!tools.prettier && !tools.eslint) return result;
  const warn = (message: string): void => {
    if (!warned.has(cwd + message)) onWarning(message);
    warned.add(cwd + message);
  };

  // Both tools read UTF-8 alone.
  const readable = files.filter(
    ({ path, after }) => decodeTextFile(path, after).encoding === 'utf8',
  );
  const texts = readable.map(({ path, before, after }): Texts => ({
    path,
    before: before && decodeTextFile(path, before).text,
    after: decodeTextFile(path, after).text,
  }));
  const open = texts.filter((each) => each.before !== each.after && !formatted.has(keyOf(each)));
  const { answers, failure } = open.length
    ? await ask({ cwd, tools, files: open })
    : { answers: [] };
  if (failure)
    warn(`Some files were not formatted: ${failure} Run your formatter and linter yourself.`);
  open.forEach((each, index) => {
    formatted.set(keyOf(each), answers[index]?.text ?? each.after);
    answers[index]?.warnings.forEach(warn);
  });

  readable.forEach(({ path, after }, index) => {
    const text = formatted.get(keyOf(texts[index]!));
    if (text !== undefined) result.set(path, encodeText(decodeTextFile(path, after), text));
  });
  return result;
}

function keyOf(texts: Texts): string {
  return createHash('sha256').update(JSON.stringify(texts)).digest('hex');
}

/** The tools run in a process of their own, since a configuration may print, exit, or never end. */
function ask(job: Job): Promise<{ answers: Answer[]; failure?: string }> {
  return new Promise((resolve) => {
    const answers: Answer[] = [];
    let errors = '';
    const worker = fork(WORKER, {
      cwd: job.cwd,
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // With CI set, typescript-eslint would read each file from the disk, and not the text it is given.
      env: { ...process.env, TSESTREE_SINGLE_RUN: 'false' },
    });
    const end = (failure?: string): void => {
      clearTimeout(timer);
      worker.kill();
      resolve({ answers, failure });
    };
    const timer = setTimeout(
      () => end(`Prettier or ESLint took more than ${PATIENCE_MS / 1000} s over one file.`),
      PATIENCE_MS,
    );
    worker.stderr!.on('data', (chunk) => (errors = (errors + chunk).slice(-300)));
    worker.on('message', (answer: Answer) => {
      timer.refresh();
      if (answers.push(answer) === job.files.length) end();
    });
    worker.on('error', ({ message }) => end(`${message}.`));
    worker.on('close', (code, signal) =>
      end(`Prettier or ESLint ended with ${signal ?? `code ${code}`}. ${errors.trim()}`.trim()),
    );
    worker.send(job);
  });
}
