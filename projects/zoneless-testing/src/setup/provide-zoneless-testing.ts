import {
  ANIMATION_MODULE_TYPE,
  makeEnvironmentProviders,
  provideZonelessChangeDetection,
  type EnvironmentProviders,
} from '@angular/core';
import { checkStaleViews } from '../stale-views/check';
import { STALE_VIEWS, type StaleViewsMode } from '../stale-views/timeline';
import { traceStaleViews } from '../stale-views/trace';
import { checkChoice, checkOptions } from '../arguments';
import { addEndCheck } from '../waiting/tracked-wait';

/** Options of `provideZonelessTesting`. */
export interface ZonelessTestingOptions {
  /** What a wait does about a component that changed its view without telling Angular. Default: `'fail'`. */
  staleViews?: StaleViewsMode;
}

/** Zoneless change detection, a check for stale views at the end of each wait, and no animations. */
export function provideZonelessTesting(options: ZonelessTestingOptions = {}): EnvironmentProviders {
  checkOptions(options, ['staleViews'], 'provideZonelessTesting()');
  const { staleViews: mode = 'fail' } = options;
  checkChoice(mode, ['fail', 'warn', 'off'], 'The option `staleViews`');
  addEndCheck(checkStaleViews);
  traceStaleViews();
  return makeEnvironmentProviders([
    provideZonelessChangeDetection(),
    { provide: STALE_VIEWS, useFactory: () => ({ mode, warned: new Set() }) },
    { provide: ANIMATION_MODULE_TYPE, useValue: 'NoopAnimations' },
  ]);
}
