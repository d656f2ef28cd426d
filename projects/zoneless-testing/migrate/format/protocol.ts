/** The folder whose package.json lists each tool. */
export interface Tools {
  prettier?: string;
  eslint?: string;
}

/** One file's texts. A new file has no `before`. */
export interface Texts {
  path: string;
  before?: string;
  after: string;
}

/** What the worker is asked to do. */
export interface Job {
  cwd: string;
  tools: Tools;
  files: Texts[];
}

/** What it answers, once for each file and in their order. */
export interface Answer {
  text: string;
  warnings: string[];
}
