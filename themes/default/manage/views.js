// Chooses between the page's views, and starts the page.
import { awardsForm } from "./awards.js";
import { _, button, el } from "./basics.js";
import { attentionView, correctionsForm } from "./corrections.js";
import { diplomaForm } from "./designer.js";
import { drafts } from "./drafts.js";
import { addedScreens, firstScreenOf } from "./event-screens.js";
import { reviewView, savedView } from "./handover.js";
import { homeView } from "./home.js";
import { newEventView } from "./presets.js";
import { basicsForm, pointsForm, stationNotesForm, stationsForm } from "./rules.js";
import { hashOf, redraw, route, startScreen, view } from "./screen.js";

const TABS = {
  basics: [_("Name and dates"), basicsForm],
  stations: [_("Stations"), (draft) => [stationsForm(draft), stationNotesForm(draft)]],
  points: [_("Points"), pointsForm],
  awards: [_("Awards"), awardsForm],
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
    next &&
      el(
        "p",
        { class: "actions" },
        el("a", { class: "button quiet", href: hashOf("event", id, next) }, `${TABS[next][0]} →`),
      ),
  );
}

function currentView() {
  const views = { event: eventView, new: newEventView, review: reviewView, saved: savedView };
  const draw = Object.hasOwn(views, route[0]) ? views[route[0]] : homeView;
  return draw(...route.slice(1));
}

function discard() {
  if (!confirm(_("Throw away all changes that are not saved?"))) return;
  drafts.reset();
  redraw();
}

const saveBar = el(
  "div",
  { class: "save-bar", hidden: true },
  el("span", {}, _("Changes are not saved yet.")),
  button(_("Throw away"), discard, { class: "link" }),
  el("a", { class: "button", href: hashOf("review") }, _("Check and save")),
);

function keepEdits(event) {
  const entries = drafts.entries();
  if (entries.length && JSON.stringify(entries) !== drafts.handedOver) event.preventDefault();
}

drafts.reset();
startScreen({ currentView, saveBar, hasEdits: () => drafts.entries().length > 0 });
addEventListener("beforeunload", keepEdits);
addEventListener("awardsite:rebuilt", keepEdits);
// A form that has only been begun is in no draft yet.
addEventListener("awardsite:rebuilt", (event) => route[0] === "new" && event.preventDefault());
