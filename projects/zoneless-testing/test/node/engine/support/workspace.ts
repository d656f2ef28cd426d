import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { afterAll } from 'vitest';
import { applyPlan, planMigration } from '../../../../migrate/engine';

export const repository = fileURLToPath(new URL('../../../../../..', import.meta.url));

const made: string[] = [];
afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder of files to migrate. */
export class Workspace {
  readonly root: string;

  /** `installed` puts it where Angular's packages can be found, which makes each run slower. */
  constructor(files: Record<string, string | Uint8Array> = {}, { installed = false } = {}) {
    const parent = installed ? join(repository, 'tmp') : tmpdir();
    mkdirSync(parent, { recursive: true });
    this.root = realpathSync(mkdtempSync(join(parent, 'engine-')));
    made.push(this.root);
    this.write({ ...(installed && { 'nx.json': '{}' }), ...files });
  }

  write(files: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  /** Copies a folder in. Its specs are kept as `.fixture.ts`, so that no runner picks them up there. */
  copy(folder: string) {
    cpSync(folder, this.root, { recursive: true });
    for (const name of this.names().filter((file) => file.endsWith('.fixture.ts'))) {
      renameSync(this.path(name), this.path(name.replace('.fixture.', '.spec.')));
    }
    return this;
  }

  names() {
    return readdirSync(this.root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => this.name(join(entry.parentPath, entry.name)))
      .sort();
  }

  path(name: string) {
    return join(this.root, name);
  }

  name(path: string) {
    return relative(this.root, path).replaceAll('\\', '/');
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  bytes(name: string) {
    return readFileSync(this.path(name));
  }

  plan(options = {}) {
    return planMigration({ cwd: this.root, ...options });
  }

  migrate(options = {}) {
    const plan = this.plan(options);
    applyPlan(plan);
    return plan;
  }

  /** Each finding as `file:line kind`. */
  findings(plan) {
    return plan.findings.map(({ path, line, kind }) => `${this.name(path)}:${line} ${kind}`);
  }
}

/** What the strictest settings of the compiler say about the files. */
export function compileErrors(workspaces: Workspace[], types: string[]) {
  const program = ts.createProgram(
    workspaces.flatMap((workspace) =>
      workspace
        .names()
        .filter((name) => name.endsWith('.ts'))
        .map((name) => workspace.path(name)),
    ),
    {
      strict: true,
      noUnusedLocals: true,
      noImplicitReturns: true,
      noUncheckedIndexedAccess: true,
      skipLibCheck: true,
      experimentalDecorators: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts', 'lib.dom.d.ts'],
      types,
      typeRoots: [join(repository, 'node_modules/@types'), join(repository, 'node_modules')],
      paths: {
        'zoneless-testing': [join(repository, 'projects/zoneless-testing/src/public-api.ts')],
      },
    },
  );
  return program
    .getRootFileNames()
    .flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)))
    .map(({ file, start, messageText }) => {
      const line = file?.text.split('\n')[file.getLineAndCharacterOfPosition(start!).line];
      return `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')} in ${line}`;
    });
}
