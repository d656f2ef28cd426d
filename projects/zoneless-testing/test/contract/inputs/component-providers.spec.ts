import { Component, Directive, inject, Injectable, InjectionToken, NgModule } from '@angular/core';
import { provideZonelessChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mount } from 'zoneless-testing';
import { rejection } from '../../support/errors';

const log: string[] = [];
const TAGS = new InjectionToken<string[]>('TAGS');
const SKIN = new InjectionToken<string>('SKIN');
const SOUND = new InjectionToken<string>('SOUND');

@Injectable()
class Store {
  readonly name: string = 'real';
  readonly mark = log.push('created');

  ngOnDestroy() {
    log.push('real destroyed');
  }
}

@Injectable()
class FakeStore {
  readonly name = 'fake';

  ngOnDestroy() {
    log.push('fake destroyed');
  }
}

@Component({ selector: 'test-skin', template: '{{ skin }}' })
class Skin {
  readonly skin = inject(SKIN, { optional: true }) ?? 'none';
}

@Directive({ selector: '[testSound]', providers: [{ provide: SOUND, useValue: 'beep' }] })
class Sound {
  readonly sound = inject(SOUND);
}

@Component({
  selector: 'test-shop',
  imports: [Skin],
  template: '{{ store.name }} {{ tags }} <test-skin />/<ng-content />',
  providers: [Store, [{ provide: TAGS, useValue: 'a', multi: true }]],
  viewProviders: [{ provide: SKIN, useValue: 'plain' }],
})
class Shop {
  readonly store = inject(Store);
  readonly tags = inject(TAGS);
}

@Component({ selector: 'test-till', template: '{{ sound }}', hostDirectives: [Sound] })
class Till {
  readonly sound = inject(Sound).sound;
}

@Component({ selector: 'test-kiosk', template: '', providers: [Store], standalone: false })
class Kiosk {
  readonly store = inject(Store);
}

@NgModule({ declarations: [Kiosk] })
class KioskModule {}

describe('the option componentProviders', () => {
  const fakeStore = { provide: Store, useClass: FakeStore };
  beforeEach(() => void (log.length = 0));

  it('replaces a provider, which never starts, and keeps the others', async () => {
    const { element, fixture } = await mount(Shop, { componentProviders: [fakeStore] });
    expect(element.textContent).toBe('fake a plain/');
    fixture.destroy();
    expect(log).toEqual(['fake destroyed']);
  });

  it('replaces a view provider, which content still cannot see, and a multi provider', async () => {
    const { element } = await mount(Shop, {
      componentProviders: [
        { provide: SKIN, useValue: 'gold' },
        { provide: TAGS, useValue: 'b', multi: true },
      ],
      imports: [Skin],
      content: '<test-skin />',
    });
    expect(element.textContent).toBe('real b gold/none');
  });

  it("replaces a host directive's provider", async () => {
    const componentProviders = [{ provide: SOUND, useValue: 'boop' }];
    expect((await mount(Till, { componentProviders })).element.textContent).toBe('boop');
  });

  it('works for a directive, and for a component of an NgModule', async () => {
    const kiosk = await mount(Kiosk, { imports: [KioskModule], componentProviders: [fakeStore] });
    const sound = await mount(Sound, { componentProviders: [{ provide: SOUND, useValue: 'x' }] });
    expect([kiosk.instance.store.name, sound.instance.sound]).toEqual(['fake', 'x']);
  });

  it("keeps TestBed's overrides, and works with stubs", async () => {
    TestBed.overrideProvider(TAGS, { useValue: ['z'] });
    const { element } = await mount(Shop, { componentProviders: [fakeStore], stubs: [Skin] });
    expect(element.textContent).toBe('fake z /');
  });

  it('holds for its own mount alone', async () => {
    await mount(Shop, { componentProviders: [fakeStore] });
    expect((await mount(Shop)).instance.store.name).toBe('real');
  });

  it('refuses a token that the class does not list, and what is no provider', async () => {
    const unlisted = await rejection(mount(Sound, { componentProviders: [fakeStore] }));
    expect(unlisted.message).toContain(
      'componentProviders has Store, which Sound does not list in providers or viewProviders. ' +
        'It lists: InjectionToken SOUND.\nGive a service of the application as providers.',
    );
    const componentProviders = [provideZonelessChangeDetection() as never];
    expect((await rejection(mount(Shop, { componentProviders }))).message).toContain(
      'needs classes or { provide, … }, but got an object',
    );
  });
});
