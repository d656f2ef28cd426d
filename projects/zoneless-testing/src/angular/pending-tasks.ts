import { ApplicationRef, PendingTasks, type Injector, type Type } from '@angular/core';
import { finalize } from 'rxjs';
import { captureOrigin, type Origin } from '../clock/origin';
import { nameOf } from './directive-def';
import { onHttpHandler, unknownHttpHandler } from './http-handler';
import { describeMissingApi, requireMembers } from './private-api-error';
import { findPrivateExport, privateExport } from './private-exports';

/*
 * Angular keeps only a number for each pending task. To say what blocks a wait, this file notes where
 * each task is added. That must start at load, and it changes nothing that Angular does.
 * https://github.com/angular/angular/blob/v22.3.4/packages/core/src/pending_tasks_internal.ts
 */

/** One of Angular's pending tasks, or an unanswered request. */
export interface PendingTask {
  readonly origin?: Origin;
  /** Method and URL, if the task is an HTTP request. */
  readonly request?: string;
  /** Where the resource was declared, if the task belongs to one that is loading. */
  readonly resource?: Origin;
  /** For a task that the library has added. */
  readonly describe?: () => string;
}

interface TaskService {
  readonly pendingTasks: Set<number>;
  add(): number;
  remove(id: number): void;
}

/** An HTTP request reaches Angular through dozens of RxJS frames. */
const REQUEST_DEPTH = 100;
/** Kept low, because Angular adds tasks of its own all the time and each stack frame costs time. */
const TASK_DEPTH = 6;

const notes = new WeakMap<TaskService, Map<number, PendingTask>>();
const openRequests = new WeakMap<PendingTasks, Set<PendingTask>>();
let context: PendingTask = {};

function within<T>(added: PendingTask, work: () => T): T {
  const outer = context;
  context = { ...outer, ...added };
  try {
    return work();
  } finally {
    context = outer;
  }
}

const tasksClass = findPrivateExport('ɵPendingTasksInternal');
const tasksPrototype = tasksClass?.prototype as unknown as Partial<TaskService> | undefined;
const { add, remove } = tasksPrototype ?? {};

if (add && remove) {
  tasksPrototype!.add = function addAndNote(this: TaskService) {
    const id = add.call(this);
    if (!notes.has(this)) notes.set(this, new Map());
    notes.get(this)!.set(id, { ...context, origin: captureOrigin(addAndNote, TASK_DEPTH) });
    return id;
  };
  tasksPrototype!.remove = function (this: TaskService, id) {
    notes.get(this)?.delete(id);
    remove.call(this, id);
  };
}

// Under provideHttpClientTesting() a request is no pending task, though one may be waiting for it.
// https://github.com/angular/angular/blob/v22.3.4/packages/common/http/testing/src/provider.ts
onHttpHandler((prototype) => {
  const { handle } = prototype;
  prototype.handle = function handleAndNote(request) {
    if (!this.pendingTasks) return handle.call(this, request);
    const added = { request: `${request.method} ${request.urlWithParams}` };
    const response = within(added, () => handle.call(this, request));
    const open = openRequests.get(this.pendingTasks) ?? new Set();
    const note = { ...context, ...added, origin: captureOrigin(handleAndNote, REQUEST_DEPTH) };
    openRequests.set(this.pendingTasks, open.add(note));
    return response.pipe(finalize(() => open.delete(note)));
  };
});

// A resource loads in an effect, with none of the user's code on the stack. Its constructor reads
// `loadEffect`, so that is the moment to note where it was declared.
// https://github.com/angular/angular/blob/v22.3.4/packages/core/src/resource/resource.ts
const resourcePrototype: { loadEffect?: () => unknown } =
  (findPrivateExport('ɵResourceImpl')?.prototype as object | undefined) ?? {};
const { loadEffect } = resourcePrototype;
if (loadEffect) {
  Object.defineProperty(resourcePrototype, 'loadEffect', {
    configurable: true,
    get() {
      const resource = captureOrigin();
      return function (this: unknown) {
        return within({ resource }, () => loadEffect.call(this));
      };
    },
  });
}

/**
 * Adds and removes tasks with no note. It does not inherit from the service: V8 gives each prototype a
 * shape of its own, so Angular's code would get slower with each TestBed.
 */
class UnnotedTasks {
  constructor(readonly service: TaskService) {}

  add(): number {
    return add!.call(this.service);
  }

  remove(id: number): void {
    remove!.call(this.service, id);
  }
}

// The scheduler of a later Angular may use other members.
const FROM_SERVICE: ProxyHandler<object> = {
  get: (plain, key, tasks: UnnotedTasks) =>
    Reflect.get(Object.hasOwn(tasks, 'service') ? tasks.service : plain, key),
};
Object.setPrototypeOf(UnnotedTasks.prototype, new Proxy({}, FROM_SERVICE));

/** The scheduler adds several tasks for each render. None outlives a wait, so none is worth a call stack. */
export function ignoreTasksOfScheduler(scheduler: object): void {
  const owner = scheduler as { taskService?: object };
  if (!owner.taskService || !add || !remove) return;
  owner.taskService = new UnnotedTasks(owner.taskService as TaskService);
}

/** Angular's record of pending tasks, if it is as the library knows it. */
function findTaskService(injector: Injector): TaskService | undefined {
  const service = tasksClass && (injector.get(tasksClass) as unknown as TaskService);
  return service?.pendingTasks && service;
}

/** Whether the application of `injector` has no pending task. */
export function isStable(injector: Injector): boolean {
  let isStableNow = true;
  injector
    .get(ApplicationRef)
    .isStable.subscribe((value) => (isStableNow = value))
    .unsubscribe();
  return isStableNow;
}

/** What keeps the application of `injector` from being stable, after its unanswered requests. */
export function pendingTasks(injector: Injector): PendingTask[] {
  const service = findTaskService(injector);
  const requests = [...(openRequests.get(injector.get(PendingTasks)) ?? [])];
  const tasks = service
    ? Array.from(service.pendingTasks, (id) => notes.get(service)?.get(id) ?? {})
    : [{}];
  // A request stands for its own task, and for that of the resource which sent it.
  const senders = new Set(requests.map(({ resource }) => resource));
  const isListed = ({ request, resource }: PendingTask): boolean =>
    !!request || (!!resource && senders.has(resource));
  return [...requests, ...tasks.filter((task) => !isListed(task))];
}

/** A sentence for each kind of task that `pendingTasks` cannot name. Tests that pass need no names. */
export function unnamedKinds(injector: Injector): string[] {
  const sentences: string[] = [];
  if (!findTaskService(injector)) {
    const what = tasksClass ? 'PendingTasksInternal.pendingTasks' : 'ɵPendingTasksInternal';
    sentences.push(`Pending tasks are not told apart, because ${describeMissingApi(what)}`);
  }
  const handler = unknownHttpHandler(injector);
  if (handler) {
    sentences.push(
      'Requests are not listed, because the HttpHandler of this test is ' +
        `${nameOf(handler.constructor as Type<unknown>)}. Unless the spec provides that one, ` +
        describeMissingApi('HttpHandler.pendingTasks'),
    );
  }
  if (!('loadEffect' in resourcePrototype)) {
    const message = describeMissingApi('ResourceImpl.loadEffect');
    sentences.push(`Resources are listed as pending tasks, because ${message}`);
  }
  return sentences;
}

/** Adds a pending task until the returned function is called. */
export type AddPendingTask = (injector: Injector, describe: () => string) => () => void;

/** Gives `feature` a way to add pending tasks. Unlike Angular's public one, it asks for no render. */
export function pendingTaskAdder(feature: string): AddPendingTask {
  const token = privateExport('ɵPendingTasksInternal', feature);
  requireMembers(token.prototype, 'PendingTasksInternal', ['add', 'remove']);
  return (injector, describe) => {
    const service = injector.get(token);
    const id = within({ describe }, () => service.add());
    return () => service.remove(id);
  };
}
