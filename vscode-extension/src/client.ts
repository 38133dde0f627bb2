// The language client, which keeps quiet about a server that it has been told to stop.
import { LanguageClient } from "vscode-languageclient/node";

export class Client extends LanguageClient {
  private isRetired = false;

  override dispose(timeout?: number): Promise<void> {
    this.isRetired = true;
    return super.dispose(timeout);
  }

  /** Stopping fails whatever is under way. That is worth a line in the log, and no notification. */
  override error(message: string, data?: unknown, showNotification?: boolean | "force"): void {
    super.error(message, data, this.isRetired ? false : showNotification);
  }
}
