import { Component, input, Pipe } from '@angular/core';

// In a file of their own, so that AOT loads them lazily.

@Pipe({ name: 'pin' })
export class Pin {
  transform(text: string) {
    return `pinned ${text}`;
  }
}

@Component({ selector: 'test-map', template: 'map of {{ city() }}' })
export class CityMap {
  readonly city = input('');
}
