// A button that puts one request, such as the removal of an upload, into an entry like {"remove": [...]}.
import { _, button, el, same } from "./basics.js";
import { unsavedMark } from "./corrections.js";
import { ownEntries, setEntry } from "./entries.js";
import { redraw } from "./screen.js";

export function changeEntry(path, value) {
  setEntry(path, value);
  redraw();
}

export const pendingEntry = (undo) =>
  el("span", { class: "pending" }, unsavedMark(), button(_("Undo"), undo, { class: "link" }));

export function requestButton(label, path, verb, request) {
  const asked = ownEntries.get(path)?.[verb] ?? [];
  const others = asked.filter((other) => !same(other, request));
  if (others.length === asked.length) return button(label, () => changeEntry(path, { [verb]: [...asked, request] }));
  return pendingEntry(() => changeEntry(path, others.length ? { [verb]: others } : undefined));
}
