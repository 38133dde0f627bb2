// The page of `errok report`: railroad diagrams, conflicts and states. It is renewed on saving.
import * as vscode from "vscode";
import { escaped, page, policy } from "./page";
import { View } from "./view";

export class ReportView extends View {
  protected readonly title = "Report";
  protected readonly hasScript = false;

  protected open(webview: vscode.Webview): vscode.Disposable[] {
    webview.html = page(this.context, "<p>Building the automaton…</p>");
    return [vscode.workspace.onDidSaveTextDocument((document) => this.refreshFor(document))];
  }

  protected async render(webview: vscode.Webview, document: vscode.TextDocument): Promise<void> {
    const outcome = await this.connection.ask<{ html: string }>("errok/report", document);
    if (this.document !== document) {
      return; // the panel was closed, or has moved on
    }
    webview.html =
      "answer" in outcome
        ? outcome.answer.html.replace("<head>", `<head>${policy("style-src 'unsafe-inline'")}`)
        : page(this.context, `<p id="problem" role="alert">${escaped(outcome.problem)}</p>`);
  }
}
