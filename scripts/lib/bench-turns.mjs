import { once } from 'node:events';
import { createServer } from 'node:http';

/**
 * Lets processes run their rounds in turns. One goes on only while all the others wait, so no round
 * competes with a build or with another round.
 */
export class Turns {
  /** Those that have not ended. The first is next. */
  #order;
  #waiting = new Map();

  constructor(names) {
    this.#order = [...names];
  }

  /** A process is ready for its next round, and `start` begins that. */
  ask(name, start) {
    this.#waiting.set(name, start);
    this.#startNext();
  }

  /** A process has ended. */
  leave(name) {
    this.#order = this.#order.filter((each) => each !== name);
    this.#waiting.delete(name);
    this.#startNext();
  }

  #startNext() {
    if (!this.#order.length || this.#waiting.size < this.#order.length) return;
    const name = this.#order.shift();
    const start = this.#waiting.get(name);
    this.#order.push(name);
    this.#waiting.delete(name);
    start();
  }
}

/**
 * Runs the jobs at once, and returns their results. Each gets a URL that answers when it is its turn.
 * It is HTTP so that a browser can ask too.
 */
export async function runInTurns(jobs) {
  const paths = jobs.map((_, index) => `/${index}`);
  const turns = new Turns(paths);
  const server = createServer(({ url }, response) => {
    response.setHeader('Access-Control-Allow-Origin', '*');
    if (paths.includes(url)) turns.ask(url, () => response.end());
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const results = paths.map((path, index) =>
    jobs[index](origin + path).finally(() => turns.leave(path)),
  );
  await Promise.allSettled(results);
  server.close();
  return Promise.all(results);
}
