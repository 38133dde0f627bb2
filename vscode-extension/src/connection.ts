// Starts, replaces and asks the server.
import { setImmediate } from "node:timers/promises";
import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { Client } from "./client";
import type { Outcome } from "./protocol";
import { offersReferences } from "./references";
import { serverCommand } from "./serverCommand";

export const DEFINED_LANGUAGE = "errok-language";
export const CONFIGURATION_FILES = "**/errok.toml";

// `yacc` is what other extensions call a Bison file.
const OWN_LANGUAGES = ["bison", "yacc", "cup", "rustlr", "errok", DEFINED_LANGUAGE];
const SCHEMES = ["file", "untitled"];

export class Connection {
  private readonly output = vscode.window.createOutputChannel("errok");
  private readonly languages = new Set(OWN_LANGUAGES);
  private readonly started = new vscode.EventEmitter<void>();
  private client = Promise.resolve<Client | undefined>(undefined);

  /** Fires whenever a server is ready, also one that replaces a server that died. */
  readonly onDidStart = this.started.event;

  constructor(private readonly extensionPath: string) {}

  /** Starts a server, once any earlier one has stopped. */
  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => {
      this.output.appendLine(`the server did not stop in good order: ${messageOf(error)}`);
    });
  }

  serves(languageId: string): boolean {
    return this.languages.has(languageId);
  }

  /** Sends the server the files of another extension's language too. */
  async alsoServe(languageId: string): Promise<void> {
    if (!this.serves(languageId)) {
      this.languages.add(languageId);
      await this.restart(); // a running client cannot change its selector
    }
  }

  /** Sends one of errok's own requests about a document. */
  async ask<Answer>(
    method: string,
    document: vscode.TextDocument,
    params: object = {},
  ): Promise<Outcome<Answer>> {
    await setImmediate(); // an edit that prompted this must reach the server first
    const client = await this.client;
    if (!client) {
      return { problem: "the server is not running" };
    }
    try {
      const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
      return { answer: await client.sendRequest<Answer>(method, { textDocument, ...params }) };
    } catch (error) {
      return { problem: messageOf(error) };
    }
  }

  private async start(): Promise<Client | undefined> {
    const command = await serverCommand(this.extensionPath).catch(offerSettings);
    if (!command) {
      return undefined;
    }
    const documentSelector = [
      ...[...this.languages].flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme }))),
      { pattern: CONFIGURATION_FILES, scheme: "file" },
    ];
    const client = new Client("errok", "errok", command, {
      documentSelector,
      outputChannel: this.output,
    });
    client.registerFeature(offersReferences);
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) {
        this.started.fire();
      }
    });
    // The client itself tells the user why it could not start.
    return client.start().then(
      () => client,
      () => undefined,
    );
  }
}

function offerSettings(error: unknown): undefined {
  void vscode.window.showErrorMessage(messageOf(error), "Open Settings").then(async (choice) => {
    if (choice) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "errok.python");
    }
  });
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
