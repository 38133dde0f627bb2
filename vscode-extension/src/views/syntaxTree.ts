// The syntax tree of the file being edited, which follows the text and the cursor.
import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import type { SyntaxTree } from "../protocol";
import { page } from "./page";
import { View } from "./view";

const BODY = `<p id="problem" role="alert" hidden></p>
<div id="tree" role="tree" aria-label="Syntax tree"></div>`;

export class SyntaxTreeView extends View {
  protected readonly title = "Tree";
  protected readonly hasScript = true;
  private selecting = false;

  protected open(webview: vscode.Webview): vscode.Disposable[] {
    webview.html = page(this.context, BODY, "syntaxTree");
    return [
      webview.onDidReceiveMessage(async (message: Range | "ready") => {
        if (message === "ready") {
          await this.refresh();
        } else {
          this.select(message);
        }
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.refreshFor(document)),
      // A change to the file's grammar changes its tree too, and is always followed by these.
      vscode.languages.onDidChangeDiagnostics(async ({ uris }) => {
        if (uris.some((uri) => uri.toString() === this.document?.uri.toString())) {
          await this.refresh();
        }
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        // A click on a row selects its text, which must not move the mark to another row.
        const fromHere = kind === vscode.TextEditorSelectionChangeKind.Command && this.selecting;
        this.selecting = false;
        return fromHere ? undefined : this.refreshFor(textEditor.document);
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor && this.connection.serves(editor.document.languageId)) {
          this.follow(editor.document);
        }
      }),
    ];
  }

  protected async render(webview: vscode.Webview, document: vscode.TextDocument): Promise<void> {
    const { line, character } = this.editor?.selection.active ?? { line: 0, character: 0 };
    const params = { position: { line, character } };
    await webview.postMessage(
      await this.connection.ask<SyntaxTree>("errok/syntaxTree", document, params),
    );
  }

  private get editor(): vscode.TextEditor | undefined {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    return [activeTextEditor, ...visibleTextEditors].find((e) => e?.document === this.document);
  }

  private select({ start, end }: Range): void {
    const editor = this.editor;
    if (editor) {
      this.selecting = true;
      editor.selection = new vscode.Selection(end.line, end.character, start.line, start.character);
      editor.revealRange(editor.selection);
    }
  }
}
