import type TS from 'typescript';
import { LIBRARY } from './apis';
import { moduleOf } from './symbols';
import { expressionOf, findAll, isMethodCall, unwrap } from './syntax';
import { memo, reach } from '../memo';
import { ts } from '../project/compiler';
import type { Project } from './project';
import { isLibraryPath } from '../project/sources';

/** A place where code sets a timer. */
export interface Timer {
  call: TS.Node;
  /** Infinite where it repeats, or cannot be read. */
  delay: number;
  /** It starts only when a value comes, as that of `debounceTime` does. */
  needsInput: boolean;
  /** `flush()` runs it. RxJS uses intervals, which `flush()` leaves. */
  isTimeout: boolean;
}

/** By name, which argument is the delay. */
const DELAYS: Record<string, number> = {
  setTimeout: 1,
  timer: 0,
  delay: 0,
  debounceTime: 0,
  throttleTime: 0,
  auditTime: 0,
};
const TIMERS =
  /^(set(Timeout|Interval)|requestAnimationFrame|timer|interval|delay|(debounce|throttle|audit|sample|buffer)Time|debounce|throttle)$/;
const PROMISES = /\bPromise\.|new Promise|\.then\(|\bawait\b/;
/** Text with which a spec makes a promise that needs no timer. */
export const PROMISE_STUB =
  /\bPromise\.re|new Promise|\bmockRe(solved|jected)|\.(resolveTo|rejectWith)\(/;
const CHECK_HOOKS = /\b(ngDoCheck|ngAfter(View|Content)Checked|afterEveryRender)\b|\bpure: false/;

/** What can be read of the code that a spec runs: itself, its helpers, and what they import by name. */
export class CodeUnderTest {
  constructor(private readonly project: Project) {}

  /** Whether a promise callback could be queued when the spec renders. */
  readonly hasPromises = memo((source: TS.SourceFile): boolean =>
    this.filesOf(source).some((file) =>
      (this.project.isTestCode(file) ? PROMISE_STUB : PROMISES).test(file.text),
    ),
  );

  /** Whether some code runs at every check, so that a render with no change before it does something. */
  readonly hasCheckHooks = memo((source: TS.SourceFile): boolean =>
    this.filesOf(source).some(({ text }) => CHECK_HOOKS.test(text)),
  );

  readonly timersOf = memo((source: TS.SourceFile): Timer[] =>
    this.filesOf(source).flatMap(this.timersIn),
  );

  /** The value of an expression that is a number, or names one that never changes. */
  numberOf(node: TS.Node | undefined): number | undefined {
    if (!node) return 0;
    const { checker, symbols } = this.project;
    const type = checker.getTypeAtLocation(unwrap(node));
    if (type.isNumberLiteral()) return type.value;
    const [declaration] = symbols.declarationsOf(unwrap(node));
    const value = declaration && ts.isPropertyDeclaration(declaration) && declaration.initializer;
    return value && ts.isNumericLiteral(value) ? Number(value.text) : undefined;
  }

  private readonly filesOf = memo((spec: TS.SourceFile): TS.SourceFile[] => [
    ...reach([spec], (source) => (this.project.isTestCode(source) ? this.importedBy(source) : [])),
  ]);

  private readonly importedBy = memo((source: TS.SourceFile): TS.SourceFile[] =>
    source.statements
      .filter(ts.isImportDeclaration)
      .filter((declaration) => moduleOf(declaration) !== LIBRARY)
      .flatMap(({ importClause }) => (importClause ? findAll(importClause, ts.isIdentifier) : []))
      .flatMap((name) => this.project.symbols.declarationsOf(name))
      .flatMap((declaration) => [declaration, ...this.basesOf(declaration)])
      .map((declaration) => declaration.getSourceFile())
      .filter(({ fileName }) => !isLibraryPath(fileName)),
  );

  private basesOf(declaration: TS.Node): readonly TS.Node[] {
    const clauses = (ts.isClassLike(declaration) && declaration.heritageClauses) || [];
    return clauses.flatMap(({ types }) =>
      this.project.symbols.declarationsOf(types[0]!.expression),
    );
  }

  private readonly timersIn = memo((source: TS.SourceFile): Timer[] =>
    findAll(source, ts.isCallExpression).flatMap((call) => {
      const name = isMethodCall(call) ? call.expression.name : call.expression;
      if (!ts.isIdentifier(name) || !TIMERS.test(name.text)) return [];
      if (expressionOf(name) !== name && !/^(set|request)/.test(name.text)) return [];
      const index = DELAYS[name.text];
      const repeats = name.text === 'timer' && call.arguments.length > 1;
      const delay =
        index === undefined || repeats ? undefined : this.numberOf(call.arguments[index]);
      return {
        call,
        delay: delay ?? Infinity,
        needsInput: /^(debounce|throttle|audit)/.test(name.text),
        isTimeout: name.text === 'setTimeout',
      };
    }),
  );
}
