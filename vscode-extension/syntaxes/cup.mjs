// CUP, whose host code is Java between `{:` and `:}`.
import { embedded, java } from "./hosts.mjs";
import {
  DIRECTIVE,
  LABEL,
  OPERATOR,
  TYPE,
  comments,
  groups,
  match,
  symbols,
  words,
} from "./lexemes.mjs";

// CUP ends a block at the first `:}`, even inside a comment.
const lineComment = match("comment.line.double-slash", /\/\/(?:(?!:\}).)*/);

export const cup = {
  scopeName: "source.cup",
  patterns: [
    ...comments,
    {
      begin: /\{:/.source,
      end: /:\}/.source,
      captures: { 0: { name: "punctuation.section.embedded" } },
      contentName: embedded(java),
      patterns: [lineComment, match(LABEL, /\bRESULT\b/), ...java.patterns],
    },
    groups(/\b(package|import(?:\s+static)?|class)\s+([\w.*]+)/, DIRECTIVE, TYPE),
    groups(
      /\b((?:non\s*)?terminal)\s+([\w.]+(?:\s*<[^;]*>)?(?:\s*\[\s*\])*)(?=\s+\w)/,
      DIRECTIVE,
      TYPE,
    ),
    words(
      DIRECTIVE,
      `terminal non nonterminal precedence left right nonassoc start with init scan
       (?:action|parser)\\s+code`,
    ),
    match(DIRECTIVE, /%prec\b/),
    match(OPERATOR, /::=|[|;]/),
    groups(/(:)\s*(\w+)/, OPERATOR, LABEL),
    ...symbols,
  ],
};
