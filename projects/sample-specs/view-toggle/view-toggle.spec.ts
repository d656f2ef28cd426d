import { signal } from '@angular/core';
import { mount, settle } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { ViewToggle, type View } from './view-toggle';

describe('ViewToggle', () => {
  it('binds its view both ways', async () => {
    const view = signal<View>('grid');
    const page = new PageObject((await mount(ViewToggle, { inputs: { view } })).fixture);

    await page.byRole('button', { name: 'list' }).click();
    expect(view()).toBe('list');

    view.set('grid');
    await settle();
    expect(page.byRole('button', { pressed: true }).text()).toBe('grid');
  });

  it('tells a change from a second press', async () => {
    const { fixture, emitted } = await mount(ViewToggle);
    const list = new PageObject(fixture).byRole('button', { name: 'list' });

    await list.click();
    await list.click();

    expect(emitted('viewChange')).toEqual(['list']);
    expect(emitted('reselected')).toEqual(['list']);
  });

  it('lays out its content in the chosen view', async () => {
    const { element } = await mount(ViewToggle, {
      inputs: { view: 'list' },
      content: '<p>Tea</p>',
    });

    expect(element.querySelector('section.list > p')?.textContent).toBe('Tea');
  });
});
