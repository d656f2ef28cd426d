import { Component, Input } from '@angular/core';
import { InRange, OfType } from './checks';

@Component({ selector: 'app-rating', template: '{{ text }}' })
export class Rating {
  protected text = '';

  @Input()
  @OfType('number')
  @InRange(0, 5)
  set stars(value: number) {
    this.text = `${value} of 5`;
  }
}
