import { EventEmitter, NgZone, provideZoneChangeDetection } from '@angular/core';
import { TestBed, waitForAsync } from '@angular/core/testing';
import { Badge } from './app/widgets';

class MockNgZone extends NgZone {
  override onStable = new EventEmitter<unknown>(false);

  constructor() {
    super({ enableLongStackTrace: false });
  }

  exit() {
    this.onStable.emit(null);
  }
}

describe('a mock NgZone', () => {
  let zone: MockNgZone;
  let text: () => string;

  beforeEach(waitForAsync(() => {
    TestBed.configureTestingModule({
      providers: [
        provideZoneChangeDetection({ eventCoalescing: true }),
        { provide: NgZone, useFactory: () => (zone = new MockNgZone()) },
      ],
    })
      .compileComponents()
      .then(() => {
        const fixture = TestBed.createComponent(Badge);
        text = () => {
          fixture.detectChanges();
          return fixture.nativeElement.textContent;
        };
      });
  }));

  it('goes, with the calls that fire its events', () => {
    zone.exit();
    expect(text()).toContain('new');
  });
});
