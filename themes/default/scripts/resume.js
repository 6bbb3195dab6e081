// Another language, Back and a reload keep what was typed and opened. It stays in this tab, and ends with it.
import { awardsite } from "./common.js";
import "./archive.js";
import "./each.js";
import "./register.js";
import "./search.js";

const FIELDS = "input[name], select[name]";
const key = `awardsite.page:${location.pathname.replace(`${awardsite.root.pathname}${awardsite.language}/`, "")}`;
/** @type {HTMLDetailsElement[]} */
const folds = awardsite.all("main details");
let typed = {};

function keep() {
  const open = folds.map((fold) => fold.open);
  const entries = awardsite.all("[data-archived]").map((entry) => entry.id);
  sessionStorage.setItem(key, JSON.stringify({ typed, open, entries, language: awardsite.language, address: location.search }));
}

// The search box and a page's own form may both have a field "call".
const nameOf = (field) => `${field.form?.id || ""} ${field.name}`;

function resume() {
  const kept = JSON.parse(sessionStorage.getItem(key));
  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  if (kept?.address !== location.search || (kept.language === awardsite.language && visit?.type === "navigate")) return;
  typed = kept.typed;
  folds.forEach((fold, index) => (fold.open = kept.open[index]));
  for (const id of kept.entries) document.getElementById(id)?.querySelector("button")?.click();
  awardsite.each(FIELDS, (/** @type {HTMLInputElement} */ field) => {
    if (!(nameOf(field) in typed)) return;
    field.value = typed[nameOf(field)];
    field.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

// The organiser's page keeps its own drafts.
if (awardsite.page !== "manage") {
  try {
    resume();
    addEventListener("input", ({ target }) => {
      const field = /** @type {HTMLInputElement} */ (target);
      if (field.matches(FIELDS)) typed[nameOf(field)] = field.value;
    });
    addEventListener("pagehide", keep);
  } catch {
    // A private window may refuse to keep anything.
  }
}
