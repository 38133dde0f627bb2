// `node build.mjs FOLDER` writes the extension, its pages and its TextMate grammars there.
import { writeFile } from "node:fs/promises";
import { argv } from "node:process";
import { build } from "esbuild";
import { bison, bisonInJava } from "./syntaxes/bison.mjs";
import { cup } from "./syntaxes/cup.mjs";
import { errok } from "./syntaxes/errok.mjs";
import { rustlr } from "./syntaxes/rustlr.mjs";

const outdir = argv[2] ?? "dist";
const shared = { bundle: true, minify: true, outdir, target: "es2022" };

await build({ ...shared, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] });
await build({
  ...shared,
  entryPoints: ["src/pages/syntaxTree.ts", "src/pages/tryGrammar.ts", "src/pages/pages.css"],
});
for (const grammar of [bison, bisonInJava, cup, errok, rustlr]) {
  await writeFile(`${outdir}/${grammar.scopeName}.json`, JSON.stringify(grammar));
}
