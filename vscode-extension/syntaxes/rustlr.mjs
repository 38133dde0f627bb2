// rustlr, whose files are read line by line and whose host code is Rust.
import { bracedActions, embedded, rust } from "./hosts.mjs";
import {
  DIRECTIVE,
  LABEL,
  NEVER,
  OPERATOR,
  RULE,
  TOKEN,
  groups,
  include,
  match,
  number,
  symbols,
} from "./lexemes.mjs";

const comment = match("comment.line.number-sign", /#[^#"]*$/);

/** A line that starts with a directive, perhaps names a symbol, and goes on in `patterns`. */
const line = (start, patterns, { symbol = TOKEN, contentName } = {}) => ({
  begin: `^\\s*${start.source}`,
  beginCaptures: { 1: { name: DIRECTIVE }, 2: { name: symbol } },
  end: "$",
  contentName,
  patterns,
});

const rustLine = (start, symbol) =>
  line(start, [comment, ...rust.patterns], { symbol, contentName: embedded(rust) });

const rule = (arrow, end) => ({
  begin: `^\\s*(\\w+)\\S*?\\s*(${arrow})`,
  beginCaptures: { 1: { name: RULE }, 2: { name: OPERATOR } },
  end,
  endCaptures: { 0: { name: OPERATOR } },
  patterns: [
    comment,
    include("#action"),
    groups(/(?<=\S)(:)(\w*@[^@]*@|\[\w*\]|\([^)]*\)|\w+)/, OPERATOR, LABEL),
    ...symbols,
    match(OPERATOR, /\||(?<=\S)[*+?]/),
  ],
});

export const rustlr = {
  scopeName: "source.rustlr",
  patterns: [
    match("comment.line.number-sign", /^\s*#.*/),
    { name: "comment.block", begin: /^\s*EOF\s*$/.source, end: NEVER },
    line(/([!$])/, rust.patterns, { contentName: embedded(rust) }),
    rule("-->", "$|^"),
    rule("==>", "<=="),
    groups(/^\s*(lexterminal|lexname)\s+(\S+)\s+(\S+)/, DIRECTIVE, TOKEN, "string.unquoted"),
    rustLine(/(typedterminal|valueterminal|valterminal|lexvalue)\s+(\S+)/),
    rustLine(/((?:typed)?nonterminal|default)\s+(\S+)/, RULE),
    rustLine(/(lifetime|absyntype|valuetype|externa?l?type|lexattribute|lexconditional)\b/),
    line(/(terminals?|errsym|errorsymbol|resynch?|left|right|nonassoc)\b/, [
      comment,
      number,
      match(TOKEN, /\S+/),
    ]),
    line(/(nonterminals|topsym|startsymbol|flatten)\b/, [comment, match(RULE, /\S+/)]),
    line(/(auto(?:-bump)?|genabsyn|grammarname|(?:variant|operator)-group(?:-for)?)\b/, [comment]),
  ],
  repository: bracedActions(rust, /(?=<==)|^(?=\s*\w\S*\s+(?:-->|==>))/),
};
