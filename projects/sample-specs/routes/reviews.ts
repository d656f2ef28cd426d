import { Component, input } from '@angular/core';

@Component({ selector: 'app-reviews', template: '<p>Readers love {{ title() }}.</p>' })
export class Reviews {
  readonly title = input.required<string>();
}
