// TextMate rules that the dialects share. Colours from the server are laid over these.

/** A rule that gives one scope to whatever `pattern` matches. */
export const match = (name, pattern) => ({ name, match: pattern.source ?? pattern });

/** A rule that gives a scope to each group of `pattern`. */
export const groups = (pattern, ...names) => ({
  match: pattern.source,
  captures: Object.fromEntries(names.map((name, index) => [index + 1, { name }])),
});

export const words = (name, list) => match(name, `\\b(?:${list.trim().split(/\s+/).join("|")})\\b`);

export const include = (name) => ({ include: name });

/** The `end` of a region that lasts to the end of the file. */
export const NEVER = "(?!)";

// Semantic tokens of the same meaning fall back to these scopes, so nothing changes colour when
// the server starts.
export const DIRECTIVE = "keyword.control.directive";
export const RULE = "entity.name.function";
export const TOKEN = "variable.other.enummember";
export const TYPE = "entity.name.type";
export const LABEL = "variable.parameter";
export const OPERATOR = "keyword.operator";

export const comments = [
  { name: "comment.block", begin: /\/\*/.source, end: /\*\//.source },
  match("comment.line.double-slash", /\/\/.*/),
];

/** A string that ends with its line, so that a lost quote spoils nothing below it. */
export const quoted = (name, quote) => ({
  name,
  begin: quote,
  end: `${quote}|(?<!\\\\\\n)$`,
  patterns: [match("constant.character.escape", /\\./)],
});

export const doubleQuoted = quoted("string.quoted.double", '"');
export const strings = [doubleQuoted, quoted("string.quoted.single", "'")];

export const number = match("constant.numeric", /\b\d(?:[\w.]|'(?=\d))*/);

/** By custom a name in capitals is a token. The server knows better, and corrects this. */
export const symbols = [
  match(TOKEN, /\b(?:error|[A-Z][A-Z\d_]*)\b(?![.-]\w)/),
  match(RULE, /\b[A-Za-z_](?:[\w.]|-(?=\w))*/),
];

export const bracketedLabel = groups(/\[\s*([\w.-]+)\s*\]/, LABEL);
