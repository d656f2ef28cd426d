import { mockClock, mount, settle, tickAsync } from 'zoneless-testing';
import { Reader } from './reader';

describe('Reader', () => {
  // mount() sets the inputs before the first render, so the render hooks see them.
  it('focuses the notes after its first render', async () => {
    const { element } = await mount(Reader, { inputs: { text: 'Once', takeNotes: true } });

    expect(document.activeElement).toBe(element.querySelector('input'));
  });

  it('shows how far the article has scrolled', async () => {
    const { element, setInputs } = await mount(Reader, { inputs: { text: 'Once', length: 400 } });
    const article = element.querySelector('article')!;

    // jsdom has no layout, so the test gives the position.
    Object.defineProperty(article, 'scrollTop', { value: 100 });
    article.dispatchEvent(new Event('scroll'));
    await settle();
    expect(element.querySelector('progress')!.value).toBe(0.25);

    await setInputs({ length: 200 });
    expect(element.querySelector('progress')!.value).toBe(0.5);
  });

  it('counts the rendered words after every render', async () => {
    const { element, setInputs } = await mount(Reader, { inputs: { text: 'Once' } });
    await setInputs({ text: 'Once upon a time' });

    expect(element.dataset['words']).toBe('4');
  });

  it('defers the related articles by two seconds', async () => {
    mockClock();
    const { element } = await mount(Reader, { inputs: { text: 'Once' } });

    await tickAsync(1999);
    expect(element.querySelector('aside')).toBeNull();

    await tickAsync(1);
    expect(element.querySelector('aside')?.textContent).toBe('Related articles');
  });
});
