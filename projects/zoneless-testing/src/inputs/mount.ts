import { EnvironmentInjector, type Type } from '@angular/core';
import { TestBed, type ComponentFixture } from '@angular/core/testing';
import { settleNow } from '../waiting/settle';
import { trackWait } from '../waiting/tracked-wait';
import {
  createHost,
  createHostFor,
  prepareTestBed,
  presentAs,
  type HostScope,
} from './create-host';
import { assertDirectiveType, assertRecord, describeValue, quoted, suggestion } from './describe';
import { discard, registerMounted } from './fixtures';
import { hostElementFor } from './host-template';
import { DirectiveTarget, TemplateTarget } from './input-target';
import type { Mounted, MountedTemplate, MountOptions, MountTemplateOptions } from './mount-types';
import { Bindings, publicKey } from './names';
import { recordCalls, recordOutputs, type Emissions } from './outputs';
import { describeMissing, unboundInTemplate, type MissingInputs } from './required-inputs';
import { setInputsNow } from './set-inputs';
import { stubFinders } from './stubs/stub-handle';
import { StubPlan } from './stubs/stub-plan';
import { trackFromSpec } from './track-from-spec';
import { watchUnsetReads } from './unset-reads';

/** The options of either form of `mount`, untyped. */
export type AnyMountOptions = Omit<MountOptions<unknown>, 'inputs' | 'on'> & {
  inputs?: object;
  on?: object;
};

/** Views that are created but not rendered. */
interface Created {
  fixture: ComponentFixture<object>;
  /** Sets the inputs and connects the listeners. */
  bind(): { element: HTMLElement; emissions: Emissions; missing: MissingInputs[] };
}

const TEMPLATE_OPTIONS = [
  'inputs',
  'on',
  'providers',
  'imports',
  'stubs',
  'defer',
  'allowMissingInputs',
];
const CLASS_OPTIONS = [...TEMPLATE_OPTIONS, 'attributes', 'content', 'componentProviders'];

function checkOptions(options: AnyMountOptions, known: string[]): void {
  assertRecord(options, 'The options of mount()');
  for (const [name, value] of Object.entries(options)) {
    const option = `The option ${name} of mount()`;
    if (value === undefined) continue;
    if (!known.includes(name)) {
      const hint = CLASS_OPTIONS.includes(name)
        ? ` for a template. ${name === 'componentProviders' ? 'Mount the class itself.' : 'Write it in the template.'}`
        : `.${suggestion(name, known)}`;
      throw new TypeError(
        `mount() has no option ${quoted([name])}${hint}\nIts options: ${known.join(', ')}.`,
      );
    }
    if (['inputs', 'on', 'attributes'].includes(name)) assertRecord(value, option);
    if (['providers', 'imports', 'componentProviders'].includes(name) && !Array.isArray(value)) {
      throw new TypeError(`${option} must be an array, but got ${describeValue(value)}.`);
    }
    if (name === 'defer' && value !== 'play' && value !== 'manual') {
      throw new TypeError(`${option} must be 'play' or 'manual', but got ${describeValue(value)}.`);
    }
    if (name === 'content' && typeof value !== 'string') {
      throw new TypeError(`${option} must be a string, but got ${describeValue(value)}.`);
    }
  }
}

function createTemplate(
  template: string,
  { inputs = {}, on = {} }: AnyMountOptions,
  scope: HostScope,
): Created {
  const fixture = createHost(template, scope);
  const host = fixture.componentRef;
  const bind: Created['bind'] = () => {
    const target = new TemplateTarget(host, new Set(Object.keys(inputs)));
    registerMounted(fixture, host, target);
    target.set(inputs);
    return {
      element: fixture.nativeElement as HTMLElement,
      emissions: recordCalls(host.instance, on),
      missing: unboundInTemplate(host.componentType),
    };
  };
  return { fixture, bind };
}

function createClass(
  type: Type<unknown>,
  { inputs = {}, on = {}, attributes = {}, content }: AnyMountOptions,
  scope: HostScope,
): Created {
  const names = new Bindings(type, 'inputs');
  const given = new Set(Object.keys(inputs).flatMap((key) => names.find(key) ?? []));
  const hostElement = hostElementFor(type, given, attributes);
  const { fixture, node } = createHostFor(type, hostElement, content, scope);
  const host = fixture.componentRef;
  const onDestroy = host.onDestroy.bind(host);
  const bind: Created['bind'] = () => {
    const instance = node.injector.get(type) as object;
    const target = new DirectiveTarget(type, instance, node.injector, onDestroy);
    const isElement = (node.nativeNode as Node).nodeType === Node.ELEMENT_NODE;
    const element = (isElement ? node.nativeNode : fixture.nativeElement) as HTMLElement;
    registerMounted(fixture, host, target, scope.plan.subjectDef());
    presentAs(fixture, node, target);
    hostElement.attributes.forEach((value, name) => target.markSet(name, value));
    // As in a template, listeners come first: a setter may emit.
    const emissions = recordOutputs(target, on, onDestroy);
    target.set(inputs);
    const own = { type, names: target.unsetRequired().unset };
    const inContent = content ? unboundInTemplate(host.componentType, type) : [];
    return { element, emissions, missing: own.names.length ? [own, ...inContent] : inContent };
  };
  return { fixture, bind };
}

async function renderFirst(fixture: ComponentFixture<object>, lacksInputs: boolean): Promise<void> {
  const reads = lacksInputs ? watchUnsetReads([fixture]) : undefined;
  try {
    await settleNow(fixture);
    reads?.stop();
  } catch (error) {
    reads?.stop(error);
    throw error;
  }
}

/** `mount` without the tracking of the wait. */
export async function mountNow(
  subject: unknown,
  options: AnyMountOptions,
): Promise<Mounted<object, object, Record<string, unknown>>> {
  if (typeof subject !== 'string') assertDirectiveType(subject, 'mount(), if given no template,');
  const type = typeof subject === 'string' ? undefined : subject;
  checkOptions(options, type ? CLASS_OPTIONS : TEMPLATE_OPTIONS);
  const imports = ((options.imports ?? []) as unknown[]).flat(Infinity);
  const { stubs = [], componentProviders = [], content = '', providers = [], defer } = options;
  const markup = type ? content : (subject as string);
  const plan = new StubPlan({ subject: type, markup, imports, stubs, componentProviders });
  const classes = [...(type ? [type] : []), ...plan.standIns];
  const late = await prepareTestBed({ classes, imports, providers: [...providers], defer });
  // Instantiating TestBed applies its overrides, which the stubs and the host have to see.
  await plan.prepare(() => TestBed.inject(EnvironmentInjector));
  const scope = { imports: late, plan };
  const { fixture, bind } = type
    ? createClass(type, options, scope)
    : createTemplate(subject as string, options, scope);
  try {
    const { element, emissions, missing } = bind();
    if (missing.length && !options.allowMissingInputs) {
      throw new Error(
        `mount() is missing the ${describeMissing(missing)}.\n` +
          'Give a value for each, or pass allowMissingInputs: true to test what happens without.',
      );
    }
    await renderFirst(fixture, missing.length > 0);
    const setInputs = (inputs: object): Promise<void> =>
      trackWait('setInputs()', setInputs, () => setInputsNow(fixture, inputs));
    const emitted = (output: string | { publicName: string }): unknown[] =>
      emissions(typeof output === 'object' ? publicKey(output.publicName) : output);
    const instance = fixture.componentInstance;
    return { fixture, instance, element, setInputs, emitted, ...stubFinders(plan, fixture) };
  } catch (error) {
    // The spec gets no fixture to destroy, and each later render would throw the same error.
    discard(fixture);
    throw error;
  }
}

/**
 * Renders a template and settles.
 *
 * @example
 * const { element } = await mount('<p [appHighlight]="color">Text</p>', {
 *   imports: [Highlight],
 *   inputs: { color: 'red' },
 * });
 */
export function mount<
  I extends object = Record<string, never>,
  L extends Record<string, (value: never) => unknown> = Record<never, never>,
>(template: string, options?: MountTemplateOptions<I, L>): Promise<MountedTemplate<I, L>>;
/**
 * Renders a component or directive on a host made from its selector, with its inputs in place, and
 * settles. It does not wait for requests or timers. Rejects if a required input is missing.
 *
 * @example
 * const { element, setInputs, emitted } = await mount(Counter, { inputs: { start: 3 } });
 */
export function mount<C>(type: Type<C>, options?: NoInfer<MountOptions<C>>): Promise<Mounted<C>>;
export function mount(subject: unknown, options: AnyMountOptions = {}): Promise<unknown> {
  return trackFromSpec('mount()', mount, () => mountNow(subject, options));
}
