import { Component, Directive, inject, input, TemplateRef, ViewContainerRef } from '@angular/core';
import { CityMap, Pin } from './map';

// Apart from the spec, whose own use of those imports would keep AOT from deferring them.

@Component({
  selector: 'test-trip',
  imports: [CityMap, Pin],
  template: `
    @defer (on timer(500ms)) {
      <test-map city="Oslo" />
      @defer (when false) {
        {{ 'hotel' | pin }}
      } @placeholder {
        no hotel
      }
    } @placeholder (minimum 100ms) {
      soon
    } @loading (after 50ms; minimum 200ms) {
      loading
    } @error {
      failed
    }
    @defer (when open()) {
      , notes
    }
  `,
})
export class Trip {
  readonly open = input(false);
}

@Directive({ selector: '[testAtOnce]' })
class AtOnce {
  readonly view = inject(ViewContainerRef).createEmbeddedView(inject(TemplateRef));
}

@Component({
  selector: 'test-eager',
  imports: [CityMap, AtOnce],
  template: `
    @defer (on immediate) {
      <test-map city="Rome" />
    }
    <p *testAtOnce>
      @defer (on immediate) {
        <test-map city="Bern" />
      }
    </p>
  `,
})
class Eager {}

@Component({ selector: 'test-tour', imports: [Eager], template: '<test-eager />' })
export class Tour {}
