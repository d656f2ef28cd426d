import { Component, createComponent, EnvironmentInjector, type Injector } from '@angular/core';
import { componentOf, watchBoundObjects } from './bound-objects';
import { findChangedBinding, viewOf } from './exhaustive-check';
import { privateApiError } from './private-api-error';

let provenWith: typeof Object.is | undefined;

/**
 * Throws unless `watchBoundObjects` sees an object that is known to be stale. No missing member would
 * tell if Angular compared its bindings in another way: stale objects would only go unreported.
 */
export function checkBoundObjectsAreSeen(injector: Injector): void {
  if (provenWith === Object.is) return;
  class Probe {
    bound = {};
  }
  Component({ selector: 'zt-probe', template: '<i [title]="bound"></i>' })(Probe);
  const probe = createComponent(Probe, { environmentInjector: injector.get(EnvironmentInjector) });
  try {
    probe.changeDetectorRef.detectChanges();
    probe.instance.bound = {};
    const met = [...watchBoundObjects(() => findChangedBinding(viewOf(probe)))];
    const [holder] = met.find(([, [first]]) => first?.current === probe.instance.bound) ?? [];
    if (!holder) throw privateApiError('bindings that are compared with Object.is');
    if (componentOf(holder) !== probe.instance) throw privateApiError('the layout of a view');
  } finally {
    probe.destroy();
  }
  provenWith = Object.is;
}
