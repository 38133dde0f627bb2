// Decides what to run as the server.
import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import type { Executable } from "vscode-languageclient/node";

// Python takes nothing from the environment, the working folder or its own site-packages.
const ISOLATED = ["-I", "-S"];
const PROBE = "import sys; sys.exit(sys.version_info < (3, 11))";
const PROBE_LIMIT_MS = 30_000;

const USUAL_NAMES = process.platform === "win32" ? ["py", "python"] : ["python3", "python"];
const VERSIONED_NAMES = [15, 14, 13, 12, 11].map((minor) => `python3.${minor}`);

/** The command that starts the server. Throws an error that says what to do if there is none. */
export async function serverCommand(extensionPath: string): Promise<Executable> {
  const settings = vscode.workspace.getConfiguration("errok");
  // Never the workspace: Windows and version managers look for programs in the working folder.
  const options = { cwd: extensionPath };

  const [program, ...args] = settings.get<string[]>("command", []);
  if (program) {
    return { command: located(program), args, options };
  }

  const chosen = settings.get<string>("python", "");
  for (const command of chosen ? [located(chosen)] : [...USUAL_NAMES, ...VERSIONED_NAMES]) {
    if (await isUsablePython(command, options.cwd)) {
      const bundled = path.join(extensionPath, "bundled");
      return { command, args: [...ISOLATED, bundled, "serve"], options };
    }
  }
  throw new Error(
    chosen
      ? "errok needs Python 3.11 or later, and the setting errok.python names none. " +
          "Correct it, or clear it to search PATH."
      : "errok needs Python 3.11 or later. Install it, or give its path in the setting errok.python.",
  );
}

/** A path such as `.venv/bin/python` starts at the workspace, if that is trusted. */
function located(program: string): string {
  const folder = vscode.workspace.workspaceFolders?.[0];
  const isPath = path.basename(program) !== program;
  return isPath && folder && vscode.workspace.isTrusted
    ? path.resolve(folder.uri.fsPath, program)
    : program;
}

async function isUsablePython(command: string, cwd: string): Promise<boolean> {
  try {
    const options = { cwd, timeout: PROBE_LIMIT_MS, windowsHide: true };
    await promisify(execFile)(command, [...ISOLATED, "-c", PROBE], options);
    return true;
  } catch {
    return false;
  }
}
