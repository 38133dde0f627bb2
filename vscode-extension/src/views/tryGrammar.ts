// Runs the grammar on sample text, again after each edit to either.
import * as vscode from "vscode";
import type { Sample, Trial } from "../protocol";
import { page } from "./page";
import { View } from "./view";

const BODY = `<textarea id="sample" rows="5" spellcheck="false" aria-label="Sample text"
  placeholder="Sample text. Type a token that has no pattern as its name."></textarea>
<div class="bar">
  <label>Recovery
    <select id="recovery">
      <option>resilient</option><option>bison</option><option>cup</option>
      <option>rustlr</option><option>panic</option>
    </select>
  </label>
  <span id="verdict" role="status"></span>
</div>
<p id="problem" role="alert" hidden></p>
<div id="results" hidden>
  <div id="diagnostics"></div>
  <details open><summary>Tree</summary><div id="tree" role="tree" aria-label="Tree"></div></details>
  <details open class="scrolling"><summary>Trace</summary>
    <table>
      <thead><tr><th>Stack</th><th>Lookahead</th><th>Action</th></tr></thead>
      <tbody id="trace"></tbody>
    </table>
  </details>
</div>`;

export class TryGrammarView extends View {
  protected readonly title = "Try";
  protected readonly hasScript = true;
  private sample?: Sample;

  protected open(webview: vscode.Webview): vscode.Disposable[] {
    this.sample = undefined;
    webview.html = page(this.context, BODY, "tryGrammar");
    return [
      webview.onDidReceiveMessage((sample: Sample) => {
        this.sample = sample;
        return this.refresh();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.refreshFor(document)),
    ];
  }

  protected async render(webview: vscode.Webview, document: vscode.TextDocument): Promise<void> {
    if (this.sample) {
      await webview.postMessage(
        await this.connection.ask<Trial>("errok/tryGrammar", document, this.sample),
      );
    }
  }
}
