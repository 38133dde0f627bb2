// What a click on a code lens does. The protocol has no standard command for it.
import * as vscode from "vscode";
import type { Position, StaticFeature } from "vscode-languageclient";

export const SHOW_REFERENCES = "errok.showReferences";

/** Tells the server that its lenses may name the command. */
export const offersReferences: StaticFeature = {
  fillClientCapabilities: (capabilities) => {
    capabilities.experimental = { commands: [SHOW_REFERENCES] };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

export async function showReferences(uri: string, { line, character }: Position): Promise<void> {
  const { executeCommand } = vscode.commands;
  const place = [vscode.Uri.parse(uri), new vscode.Position(line, character)];
  const found = await executeCommand("vscode.executeReferenceProvider", ...place);
  await executeCommand("editor.action.showReferences", ...place, found);
}
