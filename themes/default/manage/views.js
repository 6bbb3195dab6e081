// Chooses between the page's views, and starts the page.
import { attentionView } from "./attention.js";
import { awardsForm } from "./awards.js";
import { _, button, el } from "./basics.js";
import { asStoredText, browserStore } from "./browser-store.js";
import { correctionsForm } from "./corrections.js";
import { diplomaForm } from "./designer.js";
import { drafts } from "./drafts.js";
import { begun, ownEntries } from "./entries.js";
import { addedScreens, firstScreenOf } from "./event-screens.js";
import { reviewView, savedView } from "./handover.js";
import { goToField, markProblems } from "./fields.js";
import { homeView } from "./home.js";
import { keepDrafts, startKeepingDrafts } from "./kept-drafts.js";
import "./notices.js";
import { newEventView } from "./presets.js";
import { questionsBefore } from "./questions.js";
import { eventRegionsForm } from "./regions.js";
import { basicsForm, pointsForm, stationNotesForm, stationsForm } from "./rules.js";
import { go, hashOf, redraw, route, startScreen, view } from "./screen.js";

const TABS = {
  basics: [_("Name and dates"), basicsForm],
  stations: [_("Stations"), (draft) => [stationsForm(draft), stationNotesForm(draft)]],
  points: [_("Points"), pointsForm],
  awards: [_("Awards"), (draft) => [awardsForm(draft), eventRegionsForm(draft)]],
  diploma: [_("Diploma"), diplomaForm],
  corrections: [_("Corrections"), correctionsForm],
  attention: [_("Logs and warnings"), attentionView],
};
const STEPS = ["basics", "stations", "points", "awards", "diploma"];

function eventView(id, tab) {
  const draft = drafts.events.get(id);
  if (!draft) return homeView();
  const added = [...addedScreens].filter(([, { isShown }]) => isShown(draft));
  const screens = { ...TABS, ...Object.fromEntries(added.map(([name, { title, draw }]) => [name, [title, draw]])) };
  if (!Object.hasOwn(screens, tab)) return homeView();
  const builtIn = draft.isNew ? STEPS : Object.keys(TABS);
  const tabs = [...new Set([firstScreenOf(draft), ...builtIn, ...added.map(([name]) => name)])];
  const next = draft.isNew && STEPS[STEPS.indexOf(tab) + 1];
  return view(
    draft.title,
    "",
    el(
      "nav",
      { class: "tabs", "aria-label": draft.title },
      tabs.map((name) =>
        el("a", { href: hashOf("event", id, name), "aria-current": name === tab && "page" }, screens[name][0]),
      ),
    ),
    screens[tab][1](draft),
    draft.isNew &&
      el(
        "p",
        { class: "actions" },
        next && el("a", { class: "button quiet", href: hashOf("event", id, next) }, `${TABS[next][0]} →`),
        button(_("Throw this event away"), () => discardEvent(draft), { class: "link" }),
      ),
  );
}

// It waits for the kept drafts, which come after the first drawing. The page is inert while their files are read.
function fieldView(file, setting) {
  queueMicrotask(() => document.getElementById("manage").inert || goToField(file, setting));
  return homeView();
}

/** @param {string[]} parts */
function viewAt([first, ...rest]) {
  const views = { event: eventView, field: fieldView, new: newEventView, review: reviewView, saved: savedView };
  return (Object.hasOwn(views, first) ? views[first] : homeView)(...rest);
}

function currentView() {
  const { cards, isHeldUp } = questionsBefore(viewAt);
  const [heading, ...rest] = route[0] === "review" && isHeldUp ? view(_("Check and save"), "") : viewAt(route);
  const parts = rest.flat(Infinity).filter(Boolean);
  const tabs = parts[0]?.matches?.(".tabs") ? parts.shift() : undefined;
  return [heading, tabs, cards, parts];
}

function discardEvent(draft) {
  if (!confirm(_("Throw “%(title)s” away? It has never been saved.", { title: draft.title }))) return;
  drafts.events.delete(draft.id);
  for (const path of ownEntries.keys()) if (path.split("/")[1] === draft.id) ownEntries.delete(path);
  go("");
}

function discard() {
  if (!confirm(_("Throw away all changes that are not saved?"))) return;
  drafts.reset();
  markProblems([]);
  redraw();
}

const saveBar = el(
  "div",
  { class: "save-bar", hidden: true },
  el("span", {}, _("Changes are not saved yet.")),
  button(_("Throw away"), discard, { class: "link" }),
  el("a", { class: "button", href: hashOf("review") }, _("Check and save")),
);

const hasEdits = () => drafts.entries().length > 0 || Boolean(begun.hiding);

function askBeforeLeaving(event) {
  keepDrafts();
  if (hasEdits() && (browserStore.isFailing || browserStore.filesOnTheWay)) event.preventDefault();
}

// The preview does not reload the page under someone who is typing.
function keepEdits(event) {
  const isHandedOver = asStoredText(drafts.entries()) === drafts.handedOver;
  if (route[0] === "new" || (hasEdits() && !isHandedOver)) event.preventDefault();
}

drafts.reset();
startScreen({ currentView, saveBar, hasEdits });
startKeepingDrafts();
addEventListener("beforeunload", askBeforeLeaving);
addEventListener("awardsite:rebuilt", keepEdits);
