import { mount } from 'zoneless-testing';
import { Avatar } from './avatar';

describe('Avatar', () => {
  it('keeps a plain default when the input is omitted', async () => {
    const { instance } = await mount(Avatar);

    expect(instance.name()).toBe('Anonymous');
  });

  // An async pipe binds null until its first value; an optional field binds undefined.
  for (const empty of [null, undefined]) {
    it(`loses a plain default to a bound ${empty}`, async () => {
      const { instance } = await mount(Avatar, { inputs: { name: empty } });

      expect(instance.name()).toBe(empty);
    });

    it(`keeps a guarded default against a bound ${empty}`, async () => {
      const { instance, setInputs } = await mount(Avatar, {
        inputs: { shape: 'square', url: 'data:,ada', pixels: 64 },
      });

      await setInputs({ shape: empty, url: empty, pixels: empty });

      expect(instance.shape()).toBe('round');
      expect(instance.source()).toBe('data:,');
      expect(instance.size).toBe(32);
    });
  }

  it('fills in what a config leaves out', async () => {
    const { instance, setInputs } = await mount(Avatar);
    expect(instance.settings()).toEqual({ border: 1, shadow: false });

    await setInputs({ config: { border: 0, shadow: undefined } });
    expect(instance.settings()).toEqual({ border: 0, shadow: false });
  });
});
