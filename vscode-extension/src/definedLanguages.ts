// Brings the files that an errok.toml names to the server, which alone reads that file.
//
// A plain-text file is given errok's language. A file that another extension knows keeps its
// language, and with it that extension's colours and commands.
import * as vscode from "vscode";
import { CONFIGURATION_FILES, type Connection, DEFINED_LANGUAGE } from "./connection";

export function serveDefinedLanguages(connection: Connection): vscode.Disposable {
  // Files that were given the language here. A language that the user picks is left alone.
  const claimed = new Set<string>();

  async function review(document: vscode.TextDocument): Promise<void> {
    if (document.uri.scheme !== "file") {
      return;
    }
    const outcome = await connection.ask<string | null>("errok/languageOf", document);
    if ("problem" in outcome || document.isClosed) {
      return;
    }
    const key = document.uri.toString();
    if (outcome.answer === null) {
      if (claimed.delete(key) && document.languageId === DEFINED_LANGUAGE) {
        await vscode.languages.setTextDocumentLanguage(document, "plaintext");
      }
    } else if (document.languageId !== "plaintext") {
      await connection.alsoServe(document.languageId);
    } else if (!claimed.has(key)) {
      claimed.add(key);
      await vscode.languages.setTextDocumentLanguage(document, DEFINED_LANGUAGE);
    }
  }

  const reviewAll = () => Promise.all(vscode.workspace.textDocuments.map(review));
  const watcher = vscode.workspace.createFileSystemWatcher(CONFIGURATION_FILES);
  return vscode.Disposable.from(
    watcher,
    watcher.onDidCreate(reviewAll),
    watcher.onDidChange(reviewAll),
    watcher.onDidDelete(reviewAll),
    vscode.workspace.onDidChangeTextDocument(async ({ document }) => {
      if (vscode.languages.match({ pattern: CONFIGURATION_FILES }, document)) {
        await reviewAll();
      }
    }),
    connection.onDidStart(reviewAll),
    vscode.workspace.onDidOpenTextDocument(review),
    vscode.workspace.onDidCloseTextDocument((document) => {
      // A change of language is announced as a close too.
      if (document.isClosed) {
        claimed.delete(document.uri.toString());
      }
    }),
  );
}
