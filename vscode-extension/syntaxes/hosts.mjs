// Colours for the host code in actions.
//
// An action is a fragment with `$1` and `$<tag>$` in it. The editor's own grammars for these
// languages expect whole files, and on a fragment they can run past its closing brace. So actions
// are coloured word by word, and only whole declarations go to the editor's grammars.
import { comments, doubleQuoted, include, match, number, strings, words } from "./lexemes.mjs";

const call = match("entity.name.function.call", /\b[A-Za-z_]\w*!?(?=\s*\()/);
const capitalized = match("entity.name.type", /\b[A-Z]\w*[a-z]\w*/);

export const cpp = {
  language: "cpp",
  patterns: [
    ...comments,
    { name: "string.quoted.raw", begin: /\b(?:u8|[uUL])?R"([^\s()\\]*)\(/.source, end: '\\)\\1"' },
    number,
    ...strings,
    match("keyword.control.directive", /^\s*#\s*\w+/),
    words(
      "keyword.control",
      `break case catch continue default delete do else for goto if new return switch throw try
       using while yyerrok yyclearin YYABORT YYACCEPT YYERROR YYNOMEM`,
    ),
    words(
      "storage.type",
      `auto bool char class const constexpr double enum extern float inline int long namespace
       private protected public short signed sizeof static struct template typedef typename union
       unsigned void volatile (?:static|dynamic|const|reinterpret)_cast`,
    ),
    words("constant.language", "true false NULL nullptr this"),
    call,
  ],
};

export const java = {
  language: "java",
  patterns: [
    ...comments,
    { name: "string.quoted.triple", begin: '"""', end: '"""' },
    number,
    ...strings,
    words(
      "keyword.control",
      `assert break case catch continue default do else finally for if import instanceof new
       package return switch throw throws try while`,
    ),
    words(
      "storage.type",
      `abstract boolean byte char class double enum extends final float implements int interface
       long private protected public short static synchronized var void`,
    ),
    words("constant.language", "true false null this super"),
    capitalized,
    call,
  ],
};

export const rust = {
  language: "rust",
  patterns: [
    ...comments,
    number,
    doubleQuoted,
    match("string.quoted.single", /'(?:\\.[^']*|[^\\'])'/),
    match("storage.modifier.lifetime", /'\w+/),
    words("keyword.control", "as break continue else for if in loop match return use while"),
    words("storage.type", "const dyn enum fn impl let mod move mut pub ref static struct type"),
    words("entity.name.type", "bool char str [iu](?:8|16|32|64|128|size) f32 f64"),
    words("constant.language", "true false self"),
    capitalized,
    call,
  ],
};

/** The scope by which the editor knows whose comments to toggle. */
export const embedded = (host) => `meta.embedded.block.${host.language}`;

/**
 * The repository entries `action`, for host code in balanced braces, and `code`, for its inside.
 * An action that was never closed ends where `stop` matches.
 */
export function bracedActions(host, stop, references = []) {
  const braces = { begin: /\{/.source, end: `\\}|${stop.source}`, patterns: [include("#code")] };
  return {
    action: { ...braces, contentName: embedded(host) },
    code: { patterns: [...references, braces, ...host.patterns] },
  };
}
