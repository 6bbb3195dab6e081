// Finds the field that a problem is about, leads to it and marks it.
import { _, el } from "./basics.js";
import { drafts } from "./drafts.js";
import { begun } from "./entries.js";
import { hashOf, redraw } from "./screen.js";

/** @type {WeakMap<Element, { root?: object, keys?: any[] }>} */
const placesOfFields = new WeakMap();

// Says which value an element edits.
/** @type {<E extends Element>(place: any, element: E) => E} */
export const editorOf = (place, element) => (placesOfFields.set(element, place), element);

const TABS_OF_KEYS = {
  stations: /^(stations|groups|station_notes|references)\//,
  points: /^(points|contacts|claims|factors|bonuses|caps|limits|multiplier)\//,
  diploma: /^(diplomas|awards\/\d+\/(artwork|fields|texts))\//,
  awards: /^(awards|regions|classes)\//,
  notices: /^notices\//,
};
const keysOfPointer = (text) =>
  text.split("/").slice(1).map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));

// The screen that edits a value of a file, and the value's place in the drafts.
/** @returns {{ route: string[], root?: object, keys?: any[] } | undefined} */
export function whereIs({ path = "", pointer = "", where = undefined }) {
  if (where) return where;
  const keys = keysOfPointer(pointer);
  if (path === "site.toml") {
    if (keys[0] === "inbox") return { route: [""], root: drafts.mailbox, keys: keys.slice(1) };
    return { route: [""], root: drafts.settings, keys };
  }
  const [folder, id, file = ""] = path.split("/");
  const draft = folder === "events" && drafts.events.get(id);
  if (!draft) return undefined;
  const on = (tab, root, keys) => ({ route: ["event", id, tab], root, keys });
  if (/\.md(\.txt)?$/i.test(file)) return on("basics", draft.stories, [file]);
  if (file === "corrections.toml") {
    // The page does not know how many rows the file has, so only a single new one can be told.
    const added = draft.added.filter(({ kind }) => kind === keys[0]);
    return on("corrections", added.length === 1 ? added[0] : undefined, ["row", ...keys.slice(2)]);
  }
  if (file !== "event.toml") return undefined;
  if (keys[0] === "notices") {
    const kept = (draft.event.notices?.length ?? 0) - (draft.notices?.removed.length ?? 0);
    return on("notices", draft.notices, ["added", Number(keys[1]) - kept, ...keys.slice(2)]);
  }
  const tab = Object.keys(TABS_OF_KEYS).find((tab) => TABS_OF_KEYS[tab].test(`${keys.join("/")}/`));
  return on(tab ?? "basics", draft.rules, keys);
}

// The field of the value itself, else the first one inside the value, else the nearest one around it.
export function fieldAt(within, { root = undefined, keys = [] }) {
  const nearness = (element) => {
    const place = placesOfFields.get(element);
    if (!root || place?.root !== root || !keys.length) return 0;
    const shared = Math.min(keys.length, place.keys.length);
    if (!keys.slice(0, shared).every((key, at) => String(key) === String(place.keys[at]))) return 0;
    return keys.length === place.keys.length ? Infinity : shared;
  };
  const all = [...within.querySelectorAll("*")].filter(nearness);
  return all.reduce((best, element) => (nearness(element) > nearness(best) ? element : best), all[0]);
}

/** @type {Set<Problem>} */
const markedProblems = new Set();
/** @type {Problem} */
let followedProblem;

export function markProblems(problems) {
  markedProblems.clear();
  for (const problem of problems) markedProblems.add(problem);
}

// Marks the problem's field, and gives it the focus when its screen is drawn.
function aimAt(problem) {
  const { route, root } = whereIs(problem);
  markedProblems.add((followedProblem = problem));
  // A correction is edited in the form above its list.
  if (route[2] === "corrections" && root) drafts.events.get(route[1]).fresh = /** @type {any} */ (root);
  if (location.hash === hashOf(...route)) setTimeout(redraw);
}

/** @param {Problem} problem */
export function linkToField(problem, text) {
  const where = whereIs(problem);
  return where ? el("a", { href: hashOf(...where.route), onclick: () => aimAt(problem) }, text) : text;
}

// A reply on GitHub links to #/field/FILE/POINTER, with both parts encoded.
export function goToField(file = "", setting = "") {
  const [path, pointer] = [file, setting].map((part) => new URLSearchParams(`part=${part}`).get("part"));
  const problem = { place: "", path, pointer, cause: _("the reply on GitHub names this field"), fix: _("correct it") };
  const where = whereIs(problem);
  if (!where || followedProblem) return;
  aimAt(problem);
  // Such a link comes only with a refusal, so the change that was sent is not saved.
  drafts.handedOver = "";
  delete begun.wasSent;
  location.replace(hashOf(...where.route));
}

function markField(problem, id) {
  const where = whereIs(problem);
  const found = where && fieldAt(document.getElementById("manage"), where);
  if (!found) return;
  const controls = [...found.querySelectorAll("input, select, textarea")];
  const message = el("p", { class: "fault", id }, `${problem.cause}; ${problem.fix}`);
  const frame = el("div", { class: "marked" });
  found.replaceWith(frame);
  frame.append(found, message);
  for (const control of controls) {
    control.setAttribute("aria-invalid", "true");
    control.setAttribute("aria-describedby", id);
  }
  for (let fold = frame.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  const unmark = () => {
    markedProblems.delete(problem);
    frame.className = "";
    message.remove();
    for (const control of controls) for (const state of ["invalid", "describedby"]) control.removeAttribute(`aria-${state}`);
  };
  found.addEventListener("input", unmark, { once: true });
  if (problem !== followedProblem) return;
  followedProblem = undefined;
  // After the screen has put the focus at its start.
  queueMicrotask(() => {
    controls[0]?.focus({ preventScroll: true });
    frame.scrollIntoView({ block: "center" });
  });
}

addEventListener("awardsite:drawn", () => [...markedProblems].forEach((each, at) => markField(each, `fault-${at}`)));
