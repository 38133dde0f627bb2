// The entry point: starts the server, and registers the commands.
import * as vscode from "vscode";
import { Connection } from "./connection";
import { serveDefinedLanguages } from "./definedLanguages";
import { SHOW_REFERENCES, showReferences } from "./references";
import { ReportView } from "./views/report";
import { SyntaxTreeView } from "./views/syntaxTree";
import { TryGrammarView } from "./views/tryGrammar";

let running: Connection | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const connection = new Connection(context.extensionPath);
  running = connection;
  const views = {
    "errok.showSyntaxTree": new SyntaxTreeView(connection, context),
    "errok.showReport": new ReportView(connection, context),
    "errok.tryGrammar": new TryGrammarView(connection, context),
  };
  for (const [command, view] of Object.entries(views)) {
    context.subscriptions.push(
      view,
      // A button in an editor's title bar names its file, which need not be the active one.
      vscode.commands.registerCommand(command, async (uri?: unknown) => {
        const document =
          uri instanceof vscode.Uri
            ? await vscode.workspace.openTextDocument(uri)
            : vscode.window.activeTextEditor?.document;
        if (document) {
          view.show(document);
        }
      }),
    );
  }
  context.subscriptions.push(
    serveDefinedLanguages(connection),
    vscode.commands.registerCommand(SHOW_REFERENCES, showReferences),
    vscode.commands.registerCommand("errok.restartServer", () => connection.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (["errok.python", "errok.command"].some((name) => change.affectsConfiguration(name))) {
        await connection.restart();
      }
    }),
  );
  await connection.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
