// What both pages build. The user's text only ever enters a page as `textContent`.
import type { Range } from "vscode-languageclient";
import type { Outcome, Row } from "../protocol";

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`the page has no #${id}`);
  }
  return found;
}

export function element(tag: string, className: string, ...content: (Node | string)[]) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...content);
  return made;
}

export function place({ start }: Range): HTMLElement {
  return element("span", "place", `${start.line + 1}:${start.character + 1}`);
}

/** Shows the problem that an outcome holds, or else clears it and returns the answer. */
export function answerOf<Answer>(outcome: Outcome<Answer>): Answer | undefined {
  const problem = byId("problem");
  problem.hidden = "answer" in outcome;
  problem.textContent = "problem" in outcome ? outcome.problem : "";
  return "answer" in outcome ? outcome.answer : undefined;
}

export function showTree(rows: Row[], current: number | null, pick: (range: Range) => void): void {
  const tree = byId("tree");
  const mark = (item: Element | undefined) => {
    tree.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    item?.setAttribute("aria-selected", "true");
  };
  const items = rows.map((row) => {
    const item = rowElement(row);
    item.addEventListener("click", () => {
      mark(item);
      pick(row.range);
    });
    return item;
  });
  tree.replaceChildren(...items);
  if (current !== null) {
    mark(items[current]);
    items[current]?.scrollIntoView({ block: "nearest" });
  }
}

function rowElement(row: Row): HTMLElement {
  const item = element("div", `row ${row.kind}`);
  item.role = "treeitem";
  item.ariaLevel = String(row.depth + 1);
  item.style.setProperty("--depth", String(row.depth));
  if (row.kind === "missing") {
    item.append(element("span", "badge", "missing"));
  }
  item.append(element("span", "symbol", row.kind === "elided" ? "…" : row.symbol));
  if (row.label) {
    item.append(element("span", "label", `[${row.label}]`));
  }
  // A literal's symbol already shows its text, and so does that of a token typed as its name.
  if (!["", row.symbol, row.symbol.slice(1, -1)].includes(row.text)) {
    item.append(element("span", "text", row.text));
  }
  item.append(place(row.range));
  return item;
}
