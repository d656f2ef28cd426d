const CAUSES: [RegExp, string][] = [
  [
    /(Cannot find (module|package)|Could not resolve|Failed to resolve import) ['"]zoneless-testing/,
    'zoneless-testing is not installed. Run `npm install --save-dev zoneless-testing`.',
  ],
  [
    /NG0100|ExpressionChanged|stale view/i,
    'State changed and nothing told Angular. If the component changed it, make it a signal or call markForCheck() there. If the test did, call fixture.changeDetectorRef.markForCheck().',
  ],
  [
    /NG0908/,
    'Something asks for zone change detection. Remove provideZoneChangeDetection(); on Angular 20, provide provideZonelessChangeDetection().',
  ],
  [
    /ProxyZone|zone-testing\.js is needed|Zone is (not defined|needed)/,
    "This code, or a library that it calls, still needs zone.js. Import its helpers from 'zoneless-testing', or restore zone.js in the setup.",
  ],
  [
    /not awaited|forgot.*await|without `?await/i,
    'A wait is not awaited. Await it, and each helper that calls it.',
  ],
  [
    /still in the queue/,
    'A timer is left when the test ends. Flush it, or discard it with discardPeriodicTasks().',
  ],
  [
    /timed out|Timeout - Async|Exceeded timeout|gave up after/i,
    'The test waits for something that never comes: a timer on a fake clock that nothing moves, an unanswered request, or NgZone.onStable, which never emits without zone.js.',
  ],
  [
    /NG0950/,
    'A render ran before a required input was set. Zoneless fixtures render by themselves, so set inputs before the first await.',
  ],
  [
    /\[object Object\][^]*'#<\w+>'|'#<\w+>'[^]*\[object Object\]/,
    "zone.js changed how a TypeError names an object: '[object Object]' is now '#<Name>'. Match less of the text.",
  ],
  [/error TS\d+|\bTS\d{4,5}:/, 'The spec does not compile.'],
  [
    /Expected one matching request|Expected no open requests/,
    'A request starts at another moment now. Await settle() before expecting it.',
  ],
];

/** The likely cause of an error that a migration brought. */
export function causeOfError(error: string | undefined): string {
  return (
    CAUSES.find(([pattern]) => pattern.test(error ?? ''))?.[1] ??
    'Either the code relied on zone.js to start a render or emit an NgZone event, or an added await let promises run before this check.'
  );
}
