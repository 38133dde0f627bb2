// The script of the page that tries a grammar.
import type { Position, Range } from "vscode-languageclient";
import type { Outcome, Sample, Trial } from "../protocol";
import { answerOf, byId, element, place, showTree } from "./elements";

const editor = acquireVsCodeApi();
const sample = byId("sample") as HTMLTextAreaElement;
const recovery = byId("recovery") as HTMLSelectElement;

function send(): void {
  editor.postMessage({ text: sample.value, recovery: recovery.value } satisfies Sample);
}

function select({ start, end }: Range): void {
  const lines = sample.value.split("\n");
  const offset = ({ line, character }: Position) =>
    lines.slice(0, line).reduce((sum, text) => sum + text.length + 1, character);
  sample.focus();
  sample.setSelectionRange(offset(start), offset(end));
}

function verdict({ diagnostics: { length }, finished }: Trial): string {
  const errors = `${length} ${length === 1 ? "error" : "errors"}`;
  return !finished ? `gave up after ${errors}` : length ? `recovered from ${errors}` : "accepted";
}

function show(trial: Trial): void {
  byId("diagnostics").replaceChildren(
    ...trial.diagnostics.map(({ message, range }) => {
      const item = element("div", "diagnostic", place(range), message);
      item.addEventListener("click", () => {
        select(range);
      });
      return item;
    }),
  );
  showTree(trial.rows, null, select);
  byId("trace").replaceChildren(
    ...trial.trace.map(({ stack, lookahead, action, recovering }) => {
      const cells = [stack, lookahead, action].map((text) => element("td", "", text));
      return element("tr", recovering ? "recovering" : "", ...cells);
    }),
  );
}

window.addEventListener("message", ({ data }: MessageEvent<Outcome<Trial>>) => {
  const answer = answerOf(data);
  // That nothing has been typed yet is no error to show.
  const trial = sample.value || !answer?.diagnostics.length ? answer : undefined;
  byId("results").hidden = !trial;
  byId("verdict").textContent = trial ? verdict(trial) : "";
  if (trial) {
    show(trial);
  }
});
sample.addEventListener("input", send);
recovery.addEventListener("change", send);
send();
