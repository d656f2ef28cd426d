import { Component, createComponent, EnvironmentInjector, type Injector } from '@angular/core';
import { componentOf, watchBoundObjects } from './bound-objects';
import { findChangedBinding, viewOf } from './exhaustive-check';
import { privateApiError } from './private-api-error';

let provenWith: typeof Object.is | undefined;

/**
 * Throws unless `watchBoundObjects` sees an object that is known to be stale. If Angular stopped
 * comparing bindings with `Object.is`, nothing else would fail: stale objects would just go
 * unreported.
 */
export function checkBoundObjectsAreSeen(injector: Injector): void {
  if (provenWith === Object.is) return;
  const state = { bound: {} };
  class Probe {
    readonly state = state;
  }
  Component({ selector: 'zt-probe', template: '<i [title]="state.bound"></i>' })(Probe);
  // A root component is also the context of the view above its own, so a wrong slot would find it too.
  class Host {}
  Component({ selector: 'zt-probe-host', template: '<zt-probe />', imports: [Probe] })(Host);
  const host = createComponent(Host, { environmentInjector: injector.get(EnvironmentInjector) });
  try {
    host.changeDetectorRef.detectChanges();
    state.bound = {};
    const met = [...watchBoundObjects(() => findChangedBinding(viewOf(host)))];
    const [holder] = met.find(([, [first]]) => first?.current === state.bound) ?? [];
    if (!holder) throw privateApiError('bindings that are compared with Object.is');
    if (!(componentOf(holder) instanceof Probe)) throw privateApiError('the layout of a view');
  } finally {
    host.destroy();
  }
  provenWith = Object.is;
}
