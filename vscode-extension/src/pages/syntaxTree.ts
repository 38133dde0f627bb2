// The script of the syntax tree's page.
import type { Outcome, SyntaxTree } from "../protocol";
import { answerOf, showTree } from "./elements";

const editor = acquireVsCodeApi();

window.addEventListener("message", ({ data }: MessageEvent<Outcome<SyntaxTree>>) => {
  const { rows, current } = answerOf(data) ?? { rows: [], current: null };
  showTree(rows, current, (range) => {
    editor.postMessage(range);
  });
});
editor.postMessage("ready");
