// `node scopes.mjs GRAMMARS VSCODE` reads [[scope, text], ...] and prints the tokens of each line.
// It uses VS Code's own tokenizer, and its grammars for the host languages.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [grammars, vscode] = process.argv.slice(2);
const require = createRequire(`${vscode}/`);
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const hosts = {
  "source.cpp": `${vscode}/extensions/cpp/syntaxes/cpp.tmLanguage.json`,
  "source.java": `${vscode}/extensions/java/syntaxes/java.tmLanguage.json`,
};
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => {
    const ours = /^source\.(bison|cup|rustlr|errok)/.test(scope) && `${grammars}/${scope}.json`;
    const path = ours || hosts[scope];
    return path ? JSON.parse(readFileSync(path, "utf8")) : null;
  },
});

const answers = [];
for (const [scope, text] of JSON.parse(readFileSync(0, "utf8"))) {
  const grammar = await registry.loadGrammar(scope);
  let state = textmate.INITIAL;
  answers.push(
    text.split("\n").map((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens;
    }),
  );
}
console.log(JSON.stringify(answers));
