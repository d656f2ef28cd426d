import { Component } from '@angular/core';

@Component({ selector: 'test-lazy-view', template: '<h1>Lazy</h1>' })
export default class LazyView {}
