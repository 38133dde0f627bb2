// The HTML around a view. A page loads nothing, and runs only the script that is put in it here.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import type * as vscode from "vscode";

export function policy(allowed: string): string {
  return `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; ${allowed}">`;
}

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A page with the shared style and, if `script` names one of src/pages/, that script. */
export function page(context: vscode.ExtensionContext, body: string, script?: string): string {
  const built = (name: string) => readFileSync(context.asAbsolutePath(`dist/${name}`), "utf8");
  const nonce = randomBytes(16).toString("hex");
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
${policy(`style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`)}
<style nonce="${nonce}">${built("pages.css")}</style>
</head>
<body>
${body}
${script ? `<script nonce="${nonce}">${built(`${script}.js`)}</script>` : ""}
</body>
</html>`;
}
