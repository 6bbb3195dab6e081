// Shows the view that the part of the address after # names. It knows no view, so that every view may use it.
import { _, el } from "./basics.js";

const FOCUSABLE = "a[href], button, input, select, textarea, summary, [tabindex='0']";
const container = document.getElementById("manage");
/** @type {string[]} */
export let route = [];
export let lastForm = "#/";
/** @type {{ currentView: () => any[], saveBar: HTMLElement, hasEdits: () => boolean }} */
let screenParts;

export const hashOf = (...parts) => `#/${parts.join("/")}`;
export const go = (...parts) => (location.hash = hashOf(...parts));

export function view(title, about, ...children) {
  const back = route[0] && el("p", { class: "when" }, el("a", { href: "#/" }, `← ${_("For the organiser")}`));
  return [el("div", { class: "hero" }, back, el("h1", { tabindex: -1 }, title), about && el("p", {}, about)), children];
}

export function showUnsaved() {
  screenParts.saveBar.hidden = route[0] === "review" || !screenParts.hasEdits();
  dispatchEvent(new Event("awardsite:edited"));
}

// The keyboard's focus stays at the same place in the view.
export function redraw() {
  const at = [...container.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement);
  const top = scrollY;
  container.replaceChildren(...screenParts.currentView().flat(Infinity).filter(Boolean), screenParts.saveBar);
  showUnsaved();
  dispatchEvent(new Event("awardsite:drawn"));
  /** @type {HTMLElement} */ (container.querySelectorAll(FOCUSABLE)[at])?.focus({ preventScroll: true });
  scrollTo(0, top);
}

function follow(event) {
  if (event && location.hash && !location.hash.startsWith("#/")) return; // the link that skips to the content
  route = location.hash.slice(2).split("/");
  if (route[0] === "event" || !route[0]) lastForm = hashOf(...route);
  redraw();
  scrollTo(0, 0);
  /** @type {HTMLElement} */
  const start = container.querySelector("[aria-current]") ?? container.querySelector("h1");
  if (event) start.focus({ preventScroll: true });
}

/** @param {typeof screenParts} parts */
export function startScreen(parts) {
  screenParts = parts;
  follow();
  addEventListener("hashchange", follow);
}
