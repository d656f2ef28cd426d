import { mount, settle } from 'zoneless-testing';
import { Divider, Tracked } from './divider';

describe('Divider, with @Attribute', () => {
  it('reads its direction', async () => {
    const { element } = await mount(Divider, { attributes: { direction: 'vertical' } });

    expect(element.getAttribute('aria-orientation')).toBe('vertical');
  });

  it('gets null when the attribute is missing', async () => {
    const { instance, element } = await mount(Divider);

    expect(instance.direction).toBeNull();
    expect(element.getAttribute('aria-orientation')).toBe('horizontal');
  });

  it('reads it once', async () => {
    const { element } = await mount(Divider, { attributes: { direction: 'vertical' } });

    element.setAttribute('direction', 'horizontal');
    await settle();

    expect(element.getAttribute('aria-orientation')).toBe('vertical');
  });
});

describe('Tracked, with HostAttributeToken', () => {
  it('reads its campaign, on a host made from its selector', async () => {
    const { element } = await mount(Tracked, { attributes: { campaign: 'spring' } });

    expect(element.tagName).toBe('A');
    expect(element.getAttribute('ping')).toBe('/track/spring');
  });

  it('throws when the attribute is missing', async () => {
    const error = await mount(Tracked).catch((error) => error);

    // On one runner, use `rejects.toThrowRequiredInputError` or `toBeRejectedWithRequiredInputError`.
    expect(() => {
      throw error;
    }).toThrowRequiredInputError('campaign');
  });
});
