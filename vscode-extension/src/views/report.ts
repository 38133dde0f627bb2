// The page of `errok report`: railroad diagrams, conflicts and states. It is renewed on saving.
import * as vscode from "vscode";
import { escaped, page, policy } from "./page";
import { View } from "./view";

const EDITOR_BACKGROUND = "<style>html body { background: transparent }</style>";

export class ReportView extends View {
  protected readonly title = "Report";
  protected readonly hasScript = false;

  protected open(webview: vscode.Webview): vscode.Disposable[] {
    webview.html = page(this.context, "<p>Building the automaton…</p>");
    return [
      vscode.workspace.onDidSaveTextDocument((document) => this.refreshFor(document)),
      vscode.window.onDidChangeActiveColorTheme(() => this.refresh()),
    ];
  }

  protected async render(webview: vscode.Webview, document: vscode.TextDocument): Promise<void> {
    const outcome = await this.connection.ask<{ html: string }>("errok/report", document);
    if (!this.isOpen(webview)) {
      return;
    }
    webview.html =
      "answer" in outcome
        ? embeddable(outcome.answer.html)
        : page(this.context, `<p id="problem" role="alert">${escaped(outcome.problem)}</p>`);
  }
}

/** The page with a security policy, and in the editor's colour scheme rather than the system's. */
function embeddable(html: string): string {
  const { Dark, HighContrast } = vscode.ColorThemeKind;
  const isDark = [Dark, HighContrast].includes(vscode.window.activeColorTheme.kind);
  return html
    .replace("<head>", `<head>${policy("style-src 'unsafe-inline'")}${EDITOR_BACKGROUND}`)
    .replace("@media (prefers-color-scheme: dark)", isDark ? "@media all" : "@media not all");
}
