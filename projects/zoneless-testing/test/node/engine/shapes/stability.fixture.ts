import { ComponentHarness, HarnessLoader } from '@angular/cdk/testing';
import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import {
  ChangeDetectionStrategy,
  Component,
  provideZoneChangeDetection,
  signal,
} from '@angular/core';
import { ComponentFixture, TestBed } from '@angular/core/testing';

@Component({
  changeDetection: ChangeDetectionStrategy.Eager,
  template: `<button (click)="bake()">{{ dish }}:{{ state() }}</button>`,
})
class Oven {
  dish = 'bread';
  readonly state = signal('raw');

  bake() {
    setTimeout(() => this.state.set('done'), 30);
  }
}

class DoorHarness extends ComponentHarness {
  static hostSelector = 'button';

  async close() {
    await (await this.host()).click();
  }

  async label() {
    return (await this.host()).text();
  }
}

async function labelIn(loader: HarnessLoader) {
  return (await loader.getHarness(DoorHarness)).label();
}

describe('a wait for stability', () => {
  let fixture: ComponentFixture<Oven>;
  let loader: HarnessLoader;

  beforeEach(() => {
    TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] });
    fixture = TestBed.createComponent(Oven);
    loader = TestbedHarnessEnvironment.loader(fixture);
    fixture.detectChanges();
  });

  it('covers a timer in whenStable', async () => {
    fixture.nativeElement.querySelector('button').click();
    await fixture.whenStable();
    expect(fixture.componentInstance.state()).toBe('done');
  });

  it('fails: expects that whenStable ends before the timer', async () => {
    fixture.nativeElement.querySelector('button').click();
    await fixture.whenStable();
    expect(fixture.componentInstance.state()).toBe('raw');
  });

  it('covers a timer in a harness call', async () => {
    const door = await loader.getHarness(DoorHarness);
    await door.close();
    expect(await door.label()).toBe('bread:done');
  });

  it('renders in a harness call, also in that of a helper', async () => {
    const door = await loader.getHarness(DoorHarness);
    fixture.componentInstance.dish = 'pie';
    expect(await door.label()).toBe('pie:raw');
    fixture.componentInstance.dish = 'cake';
    expect(await labelIn(loader)).toBe('cake:raw');
  });
});
