it('has no zone.js in a file that holds no test', () => {
  expect('Zone' in globalThis).toBe(false);
});
