/** What an error proves about why a migration brought it. */
export interface Cause {
  /** A few words, for a heading or a comment. */
  summary: string;
  advice: string;
}

/** The summary of a missing notification. */
export const STALE_VIEW = 'State changed and nothing told Angular';

/** Only errors that name their own cause are listed. A failed assertion or a timeout names none. */
const CAUSES: [RegExp, summary: string, advice: string][] = [
  [
    /(Cannot find (module|package)|Could not resolve|Failed to resolve import) ['"]zoneless-testing/,
    'zoneless-testing is not installed',
    'Run `npm install --save-dev zoneless-testing`.',
  ],
  [
    /NG0100|ExpressionChanged|stale view|shows an old value/i,
    STALE_VIEW,
    'If the component changed it, make it a signal or call markForCheck() there. If the test did, use setInputs(), or call fixture.componentRef.injector.get(ChangeDetectorRef).markForCheck().',
  ],
  [
    /NG0101/,
    'detectChanges() is called during a render',
    'Call fixture.changeDetectorRef.detectChanges() there.',
  ],
  [
    /NG0908/,
    'Something asks for zone change detection',
    'Remove provideZoneChangeDetection(); on Angular 20, provide provideZonelessChangeDetection().',
  ],
  [
    /ProxyZone|zone-testing\.js is needed|Zone is (not defined|needed)/,
    'This code, or a library that it calls, still needs zone.js',
    "Import its helpers from 'zoneless-testing', or restore zone.js in the setup.",
  ],
  [
    /not awaited|forgot.*await|without `?await/i,
    'A wait is not awaited',
    'Await it, and each helper that calls it.',
  ],
  [
    /still in the queue/,
    'A timer is left when the test ends',
    'Flush it, or discard it with discardPeriodicTasks().',
  ],
  [
    /NG0950/,
    'A render ran before a required input was set',
    'Zoneless fixtures render by themselves, so set inputs before the first await.',
  ],
  [
    /\[object Object\][^]*'#<\w+>'|'#<\w+>'[^]*\[object Object\]/,
    'zone.js changed how a TypeError names an object',
    "'[object Object]' is now '#<Name>'. Match less of the text.",
  ],
  [/error TS\d+|\bTS\d{4,5}:/, 'The spec does not compile', 'Mend it where the compiler says.'],
];

/** The cause of an error that a migration brought, where the error itself shows it. */
export function causeOfError(error = ''): Cause | undefined {
  // A stack names zone.js and this library whatever went wrong.
  const message = error.replace(/^\s+at .*$/gm, '');
  const found = CAUSES.find(([pattern]) => pattern.test(message));
  return found && { summary: found[1], advice: found[2] };
}
