// The answers to errok's own requests, which docs/editors.md describes.
import type { Range } from "vscode-languageclient";

export interface Row {
  depth: number;
  kind: "rule" | "token" | "trivia" | "error" | "missing" | "elided";
  symbol: string;
  label: string | null;
  text: string;
  range: Range;
}

export interface SyntaxTree {
  rows: Row[];
  current: number;
}

export interface Trial {
  rows: Row[];
  diagnostics: { message: string; range: Range }[];
  finished: boolean;
  trace: { stack: string; lookahead: string; action: string; recovering: boolean }[];
}

export interface Sample {
  text: string;
  recovery: string;
}

/** What a page is sent: the server's answer, or the reason that there is none. */
export type Outcome<Answer> = { answer: Answer } | { problem: string };
