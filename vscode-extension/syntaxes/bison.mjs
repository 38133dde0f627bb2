// Bison and Yacc. Host code is C or C++ until `%language` or `%skeleton` says Java.
import { bracedActions, cpp, embedded, java } from "./hosts.mjs";
import {
  DIRECTIVE,
  LABEL,
  NEVER,
  OPERATOR,
  TYPE,
  bracketedLabel,
  comments,
  groups,
  include,
  match,
  number,
  strings,
  symbols,
} from "./lexemes.mjs";

const reference = match(LABEL, /[$@](?:<(?:->|[^\n>])*>+)?(?:\$|-?\d+|[A-Za-z_]\w*|\[[\w.-]+\])/);
const separator = { begin: "%%", beginCaptures: { 0: { name: DIRECTIVE } }, end: NEVER };

function grammar(scopeName, host, switches = []) {
  const hostGrammar = [include(`source.${host.language}`), ...host.patterns];
  // `while` ends the region at `%}` even if the host's grammar is in the middle of something.
  const prologue = {
    begin: /%\{(?!.*%\})/.source,
    beginCaptures: { 0: { name: DIRECTIVE } },
    while: /^(?!.*%\}|%%)/.source,
    contentName: embedded(host),
    patterns: hostGrammar,
  };
  const prologueEnd = {
    match: /(%\{|^)((?:(?!%\{).)*?)(%\})/.source,
    captures: {
      1: { name: DIRECTIVE },
      2: { name: embedded(host), patterns: host.patterns },
      3: { name: DIRECTIVE },
    },
  };
  const epilogue = { ...separator, contentName: embedded(host), patterns: hostGrammar };
  const rules = { ...separator, patterns: [epilogue, include("#shared")] };
  const shared = [
    ...comments,
    ...strings,
    include("#action"),
    groups(/(%(?:define|code))\s+([\w.-]+)(?:[ \t]+([\w.-]+))?/, DIRECTIVE, "variable", "variable"),
    match(DIRECTIVE, /%[A-Za-z_?][\w-]*/),
    match(TYPE, /<(?:->|[^\n>])*>(?:[^\n<>]*>)*/),
    bracketedLabel,
    number,
    ...symbols,
    match(OPERATOR, /[:|;]/),
  ];
  return {
    scopeName,
    patterns: [...switches, rules, ...comments, prologue, prologueEnd, include("#shared")],
    repository: { shared: { patterns: shared }, ...bracedActions(host, /^(?=%%)/, [reference]) },
  };
}

export const bisonInJava = grammar("source.bison.java", java);

export const bison = grammar("source.bison", cpp, [
  {
    begin: /(?=%language\s+"[Jj]ava"|%skeleton\s+"\w+\.java")/.source,
    end: NEVER,
    patterns: [include(bisonInJava.scopeName)],
  },
]);
