import { byPublicName, mount } from 'zoneless-testing';
import { Rating } from './rating';

describe('Rating', () => {
  // Your runner's spy does as well. This form runs on all three.
  const { error } = console;
  let logged: string[];

  beforeEach(() => {
    logged = [];
    console.error = (message) => logged.push(message);
  });

  afterEach(() => {
    console.error = error;
  });

  it('accepts both ends of its range', async () => {
    const { element, setInputs } = await mount(Rating, { inputs: { stars: 0 } });
    await setInputs({ stars: 5 });

    expect(element.textContent).toBe('5 of 5');
    expect(logged).toEqual([]);
  });

  it('logs a later value that is out of range', async () => {
    const { setInputs } = await mount(Rating, { inputs: { stars: 3 } });
    await setInputs({ stars: 6 });

    expect(logged).toEqual(['stars must be from 0 to 5, not 6']);
  });

  it('logs a later value of the wrong type', async () => {
    const { setInputs } = await mount(Rating, { inputs: { stars: 3 } });
    // { stars: '4' } would not compile. byPublicName takes any value, as untyped data might bring.
    await setInputs(byPublicName({ stars: '4' }));

    expect(logged).toEqual(['stars must be a number, not "4"']);
  });
});
