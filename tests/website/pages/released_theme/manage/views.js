// The page's views, which the part of the address after # chooses between. This script comes last, and starts it.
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
const FOCUSABLE = "a[href], button, input, select, textarea, summary, [tabindex='0']";
const container = document.getElementById("manage");
let [route, lastForm] = [[], "#/"];

const hashOf = (...parts) => `#/${parts.join("/")}`;
const go = (...parts) => (location.hash = hashOf(...parts));

function view(title, about, ...children) {
  const back = route[0] && el("p", { class: "when" }, el("a", { href: "#/" }, `← ${_("For the organiser")}`));
  return [el("div", { class: "hero" }, back, el("h1", { tabindex: -1 }, title), about && el("p", {}, about)), children];
}

function eventDoor(draft) {
  const { event } = draft;
  const counts = [
    [_("Warnings"), event.warnings.length, "attention"],
    [_("Missing logs"), event.phase === "upcoming" ? 0 : event.silent.length, "attention"],
    [_("Possible miscopies"), event.miscopies.length, "corrections"],
  ].filter(([, count]) => count);
  const door = el(
    "li",
    { class: "card door" },
    el("p", { class: "when" }, periodText([draft.rules.start, draft.rules.end].map((day) => day?.slice(0, 10)))),
    el("h3", {}, el("a", { href: hashOf("event", draft.id, "basics") }, draft.title)),
    el(
      "p",
      { class: "counts" },
      draft.isNew && unsavedMark(),
      counts.map(([name, count, tab]) => el("a", { href: hashOf("event", draft.id, tab) }, `${name}: ${count}`)),
    ),
  );
  if (draft.rules.colour) door.style.setProperty("--event", `#${draft.rules.colour.replace("#", "")}`);
  return door;
}

function homeView() {
  const place = new Place(drafts.settings);
  return view(
    _("For the organiser"),
    _(
      "Set up events, design diplomas and correct results. Anyone can look at this page, but only the site's owners can save.",
    ),
    el(
      "div",
      { class: "title-row" },
      el("h2", {}, _("Events")),
      el("a", { class: "button", href: hashOf("new") }, `+ ${_("New event")}`),
    ),
    drafts.events.size
      ? el("ul", { class: "cards" }, [...drafts.events.values()].map(eventDoor))
      : el("p", { class: "empty" }, _("There is no event yet. Making one takes a few minutes.")),
    site.warnings.length > 0 && card(_("Warnings"), problemList(site.warnings)),
    card(
      _("The site"),
      words(_("Title"), place.at("title")),
      words(_("In one sentence"), place.at("summary")),
      line(_("E-mail address for questions"), place.at("contact")),
    ),
    mailboxForm(),
    hidingForm(),
  );
}

function eventView(id, tab) {
  const draft = drafts.events.get(id);
  if (!draft || !Object.hasOwn(TABS, tab)) return homeView();
  const tabs = draft.isNew ? STEPS : Object.keys(TABS);
  const next = draft.isNew && STEPS[STEPS.indexOf(tab) + 1];
  return view(
    draft.title,
    "",
    el(
      "nav",
      { class: "tabs", "aria-label": draft.title },
      tabs.map((name) =>
        el("a", { href: hashOf("event", id, name), "aria-current": name === tab && "page" }, TABS[name][0]),
      ),
    ),
    TABS[tab][1](draft),
    next &&
      el(
        "p",
        { class: "actions" },
        el("a", { class: "button quiet", href: hashOf("event", id, next) }, `${TABS[next][0]} →`),
      ),
  );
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

function showUnsaved() {
  saveBar.hidden = route[0] === "review" || !drafts.entries().length;
}

// The keyboard's focus stays at the same place in the view.
function redraw() {
  const at = [...container.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement);
  const [views, top] = [{ event: eventView, new: newEventView, review: reviewView, saved: savedView }, scrollY];
  const draw = Object.hasOwn(views, route[0]) ? views[route[0]] : homeView;
  container.replaceChildren(
    ...draw(...route.slice(1))
      .flat(Infinity)
      .filter(Boolean),
    saveBar,
  );
  showUnsaved();
  container.querySelectorAll(FOCUSABLE)[at]?.focus({ preventScroll: true });
  scrollTo(0, top);
}

function follow(event) {
  if (event && location.hash && !location.hash.startsWith("#/")) return; // the link that skips to the content
  route = location.hash.slice(2).split("/");
  if (route[0] === "event" || !route[0]) lastForm = hashOf(...route);
  redraw();
  scrollTo(0, 0);
  if (event)
    (container.querySelector("[aria-current]") ?? container.querySelector("h1")).focus({ preventScroll: true });
}

function keepEdits(event) {
  const entries = drafts.entries();
  if (entries.length && JSON.stringify(entries) !== drafts.handedOver) event.preventDefault();
}

drafts.reset();
follow();
addEventListener("hashchange", follow);
addEventListener("beforeunload", keepEdits);
addEventListener("awardsite:rebuilt", keepEdits);
// A form that has only been begun is in no draft yet.
addEventListener("awardsite:rebuilt", (event) => route[0] === "new" && event.preventDefault());
