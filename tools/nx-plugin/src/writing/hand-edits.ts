import { logger, type Tree } from '@nx/devkit';
import { SourceFile, UnexpectedCodeError } from './source-file.ts';

/** Tries edits of the user's code, and collects those that are left to do by hand. */
export class HandEdits {
  readonly #tree: Tree;
  readonly #notes: string[] = [];

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /**
   * Makes the whole edit or none of it, and returns false if that leaves it to the user. `code` is
   * what it would add; without any, it is skipped.
   */
  attempt(path: string, code: readonly string[], edit: (file: SourceFile) => void): boolean {
    if (code.length === 0) return true;
    const file = new SourceFile(this.#tree, path);
    if (!file.exists) {
      this.note(`${path} does not exist. Where its code is now, add:`, code);
      return false;
    }
    const before = file.text;
    try {
      edit(file);
      return true;
    } catch (error) {
      if (!(error instanceof UnexpectedCodeError)) throw error;
      if (file.text !== before) file.text = before;
      this.note(`Edit ${path} by hand, since the generator expected ${error.expected}. Add:`, code);
      return false;
    }
  }

  note(text: string, code: readonly string[] = []): void {
    this.#notes.push([text, ...code.map((line) => `    ${line.replace(/ +/g, ' ')}`)].join('\n'));
  }

  report(): void {
    for (const note of this.#notes) logger.warn(note);
  }
}
