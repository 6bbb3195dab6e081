// The first view: the events, and what belongs to the whole site.
import { accountsForm } from "./accounts.js";
import { _, card, el, periodText, site } from "./basics.js";
import { line, words } from "./controls.js";
import { hidingForm, problemList, unsavedMark } from "./corrections.js";
import { drafts, Place } from "./drafts.js";
import { firstScreenOf } from "./event-screens.js";
import { mailboxForm } from "./mailbox.js";
import { pastEventForm } from "./past-results.js";
import { siteRegionsForm } from "./regions.js";
import { hashOf, view } from "./screen.js";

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
    el("h3", {}, el("a", { href: hashOf("event", draft.id, firstScreenOf(draft)) }, draft.title)),
    el(
      "p",
      { class: "counts" },
      draft.isNew && unsavedMark(),
      draft.rules.draft && el("mark", {}, _("Draft")),
      counts.map(([name, count, tab]) => el("a", { href: hashOf("event", draft.id, tab) }, `${name}: ${count}`)),
    ),
  );
  if (draft.rules.colour) door.style.setProperty("--event", `#${draft.rules.colour.replace("#", "")}`);
  return door;
}

export function homeView() {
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
    pastEventForm(),
    site.warnings.length > 0 && card(_("Warnings"), problemList(site.warnings)),
    card(
      _("The site"),
      words(_("Title"), place.at("title")),
      words(_("In one sentence"), place.at("summary")),
      line(_("E-mail address for questions"), place.at("contact")),
    ),
    siteRegionsForm(place),
    mailboxForm(),
    accountsForm(),
    hidingForm(),
  );
}
