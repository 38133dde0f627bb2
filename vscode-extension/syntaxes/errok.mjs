// errok's own dialect, which has patterns and no host code.
import {
  DIRECTIVE,
  OPERATOR,
  TYPE,
  bracketedLabel,
  comments,
  groups,
  match,
  number,
  strings,
  symbols,
} from "./lexemes.mjs";

export const errok = {
  scopeName: "source.errok",
  patterns: [
    ...comments,
    ...strings,
    match("string.regexp", /\/(?:\\.|\[(?:\\.|[^\\\]])*\]|(?!\[)[^\\/])+\//),
    groups(/(%(?:highlight|outline|bind))\s+(\w+)/, DIRECTIVE, TYPE),
    match(DIRECTIVE, /%%|%[\w-]+/),
    bracketedLabel,
    number,
    ...symbols,
    match(OPERATOR, /[:|;?*+]/),
  ],
};
