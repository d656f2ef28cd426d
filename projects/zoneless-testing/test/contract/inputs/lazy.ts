import { Component } from '@angular/core';

/** In a file of its own, so that AOT loads it lazily. */
@Component({ selector: 'test-lazy', template: 'lazy' })
export class Lazy {}
