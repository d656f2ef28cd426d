import type { ComponentFixture } from '@angular/core/testing';
import { prettyDOM } from '@testing-library/dom';
import { _internals, type _Origin } from 'zoneless-testing';
import { isNoise, outline } from './dom';
import type { Step } from './steps';

const { captureOrigin, containerOf, errorAt } = _internals;
const assertFixture: typeof _internals.assertFixture = _internals.assertFixture;

const LISTED = 6;
const DOM_LENGTH = 2000;

function list(heading: string, lines: string[]): string {
  if (!lines.length) return '';
  const more = lines.length > LISTED ? [`and ${lines.length - LISTED} more`] : [];
  return [heading, ...lines.slice(0, LISTED), ...more].join('\n  ');
}

function trimmedDom(element: Element): string {
  const text = prettyDOM(element, Number.MAX_SAFE_INTEGER, { highlight: false }) || '';
  const trimmed = text
    .replace(/\n\s*([\w:-]+)=".*"(?=\n)/g, (all, name: string) =>
      isNoise(name) ? '' : ` ${all.trim()}`,
    )
    .replace(/\n\s*(\/?>)(?=\n|$)/g, '$1')
    .replace(/\n\s*(?=\n)/g, '');
  return trimmed.length > DOM_LENGTH ? `${trimmed.slice(0, DOM_LENGTH)}…` : trimmed;
}

/** A chain of steps from a fixture or the document. It holds no element, so it survives renders. */
export class Query {
  constructor(
    readonly fixture: ComponentFixture<unknown>,
    private readonly start: 'fixture' | 'document',
    private readonly steps: readonly Step[] = [],
  ) {}

  /** This chain with one more step. */
  with(step: Step): Query {
    return new Query(this.fixture, this.start, [...this.steps, step]);
  }

  toString(): string {
    const parts = this.steps.map((step) => step.description);
    if (this.start === 'document') parts.unshift('inDocument()');
    return parts.join('.') || 'root';
  }

  /** Every match. */
  all(): HTMLElement[] {
    // Nothing would match, and a check that something is absent would pass.
    assertFixture(this.fixture, String(this));
    const [first, ...rest] = this.steps;
    let elements = [this.root()];
    if (first) elements = first.descends ? this.findInRoot(first) : first.find(elements);
    return rest.reduce((found, step) => step.find(found), elements);
  }

  /** The only match, or an error that says why there is none. */
  one(origin?: _Origin): HTMLElement {
    const elements = this.all();
    if (elements.length === 1) return elements[0]!;
    if (elements.length === 0) throw this.noMatch(`${this} matches nothing.`, origin);
    throw this.error(
      list(`${this} matches ${elements.length} elements:`, elements.map(outline)) +
        '\nNarrow it, or choose with nth(), filter() or all().',
      origin,
    );
  }

  /** An error about the step at which the matches run out. */
  noMatch(message: string, origin?: _Origin, hint = ''): Error {
    const upTo = (count: number): Query =>
      new Query(this.fixture, this.start, this.steps.slice(0, count));
    const index = this.steps.findIndex((_, i) => upTo(i + 1).all().length === 0);
    if (index < 0) return this.error(message, origin);
    const step = this.steps[index]!;
    const before = index ? upTo(index).all() : [this.container()];
    const lines = [
      index < this.steps.length - 1 ? `${message} Already ${upTo(index + 1)} does not.` : message,
      this.start === 'fixture' && new Query(this.fixture, 'document', this.steps).all().length
        ? 'It does match outside the fixture, as in an overlay: start with inDocument().'
        : '',
      list('Near misses:', step.nearMisses(before)),
      hint,
    ];
    const shown = before.length === 1 && step.descends ? before[0] : undefined;
    return this.error(lines.filter(Boolean).join('\n'), origin, shown);
  }

  /** An error with the DOM below it, whose stack starts in the spec. */
  error(message: string, origin = captureOrigin(), shown: Element = this.container()): Error {
    return errorAt(origin, `${message}\n\n${trimmedDom(shown)}`);
  }

  private root(): HTMLElement {
    return this.start === 'document' ? document.body : (this.fixture.nativeElement as HTMLElement);
  }

  private container(): HTMLElement {
    return this.start === 'document' ? document.body : containerOf(this.fixture);
  }

  /** The fixture's own element can match too: a component may give its host a role. */
  private findInRoot(step: Step): HTMLElement[] {
    const container = this.container();
    const { parentElement } = container;
    if (this.start === 'document' || container !== this.root() || !parentElement) {
      return step.find([container]);
    }
    return step.find([parentElement]).filter((element) => container.contains(element));
  }
}
