interface Lexer {
  /** What has not been read yet. */
  _input: string;
  /** What has been read. Errors quote its last twenty characters. */
  matched: string;
  readonly matches: RegExpExecArray;
  unput: (this: Lexer, text: string) => void;
}

/**
 * Handlebars' lexer puts the start of each `{{!--` back, and copies the whole source to do it, so its time grows with
 * the square of the comments. With this it steps back instead, and gives the same tokens.
 */
export function rereadCommentsInPlace(generated: object): void {
  const lexer = generated as Lexer;
  const { unput } = lexer;
  lexer.unput = function (text) {
    this.matched = this.matched.slice(-100);
    this._input = '';
    unput.call(this, text);
    this._input = this.matches.input.slice(this.matches[0].length - text.length);
  };
}
