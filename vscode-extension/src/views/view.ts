// A panel beside the editor that shows something about one document.
import * as path from "node:path";
import * as vscode from "vscode";
import type { Connection } from "../connection";

export abstract class View implements vscode.Disposable {
  private shown?: { panel: vscode.WebviewPanel; document: vscode.TextDocument };
  private rendering = false;
  private stale = false;

  protected abstract readonly title: string;
  protected abstract readonly hasScript: boolean;

  constructor(
    protected readonly connection: Connection,
    protected readonly context: vscode.ExtensionContext,
  ) {}

  /** Gives a new panel its page, and returns the listeners that last as long as the panel. */
  protected abstract open(webview: vscode.Webview): vscode.Disposable[];

  /** Asks the server, and shows its answer. */
  protected abstract render(webview: vscode.Webview, document: vscode.TextDocument): Promise<void>;

  protected get document(): vscode.TextDocument | undefined {
    return this.shown?.document;
  }

  show(document: vscode.TextDocument): void {
    this.shown ??= { panel: this.createPanel(), document };
    this.shown.panel.reveal(undefined, true);
    this.follow(document);
  }

  dispose(): void {
    this.shown?.panel.dispose();
  }

  protected isOpen(webview: vscode.Webview): boolean {
    return this.shown?.panel.webview === webview;
  }

  protected follow(document: vscode.TextDocument): void {
    if (this.shown) {
      this.shown.document = document;
      this.shown.panel.title = `${this.title}: ${path.basename(document.fileName)}`;
      void this.refresh();
    }
  }

  /** Renders again. However many calls come during a rendering, one more follows it. */
  protected async refresh(): Promise<void> {
    this.stale = true;
    if (this.rendering) {
      return;
    }
    this.rendering = true;
    try {
      while (this.stale && this.shown) {
        this.stale = false;
        await this.render(this.shown.panel.webview, this.shown.document);
      }
    } finally {
      this.rendering = false;
    }
  }

  protected async refreshFor(document: vscode.TextDocument): Promise<void> {
    if (document.uri.toString() === this.document?.uri.toString()) {
      await this.refresh();
    }
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "errok.view",
      this.title,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: this.hasScript,
        enableFindWidget: true,
        localResourceRoots: [],
        retainContextWhenHidden: true,
      },
    );
    const listeners = vscode.Disposable.from(
      ...this.open(panel.webview),
      this.connection.onDidStart(() => this.refresh()),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      this.shown = undefined;
    });
    return panel;
  }
}
