import { byPublicName, mount } from 'zoneless-testing';
import { PageTitle } from './page-title';

describe('PageTitle', () => {
  it('takes an aliased input by its property, or by its public name', async () => {
    const { element, setInputs } = await mount(PageTitle, { inputs: { text: 'Inbox' } });
    expect(element.textContent).toBe('Inbox (0)');

    await setInputs({ ...byPublicName({ heading: 'Spam' }), unread: 2 });
    expect(element.textContent).toBe('Spam (2)');
  });

  it('clamps its level', async () => {
    const { element, setInputs } = await mount(PageTitle, { inputs: { level: 9 } });
    expect(element.getAttribute('aria-level')).toBe('6');

    await setInputs({ level: 0 });
    expect(element.getAttribute('aria-level')).toBe('1');
  });

  it('reads a number and a boolean from the text of attributes', async () => {
    const { instance, element } = await mount(PageTitle, { inputs: { unread: '12', muted: '' } });

    expect(instance.unread()).toBe(12);
    expect(element.classList.contains('muted')).toBe(true);
  });

  it('is set by the type that it accepts, not the type that it gives', async () => {
    const { instance, setInputs } = await mount(PageTitle, { inputs: { trail: 'Mail' } });
    expect(instance.trail()).toEqual(['Mail']);

    await setInputs({ trail: ['Mail', 'Home'] }); // { trail: 3 } would not compile.
    expect(instance.trail()).toEqual(['Mail', 'Home']);
  });
});
