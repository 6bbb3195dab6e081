// Takes the results of an event from before the site from a table. The builder reads it, and the reply says how.
import { _, card, el, hint, inEveryLanguage, side, slug, textIn, unusedName } from "./basics.js";
import { line, more, words } from "./controls.js";
import { drafts, EventDraft, Place } from "./drafts.js";
import { begun, ownEntries } from "./entries.js";
import { addEventScreen } from "./event-screens.js";
import { changeEntry, pendingEntry } from "./requests.js";
import { go } from "./screen.js";

const tablePath = ({ id }) => `events/${id}/results.csv`;

function tableForm(draft) {
  const path = tablePath(draft);
  const chosen = ownEntries.get(path);
  const onchange = ({ target }) => target.files[0] && changeEntry(path, target.files[0]);
  const input = el("input", { type: "file", accept: ".csv,.tsv,.txt,.xlsx,.xls,.ods", onchange });
  return card(
    _("Past results"),
    hint(_("Choose a table with a column of callsigns, and any of points, place, award, number and date. It replaces the event's results.")),
    el("p", { class: "notice" }, _("A file that you send through GitHub is public. First delete any columns with names or addresses.")),
    chosen && el("p", {}, el("b", {}, chosen.name), " ", pendingEntry(() => changeEntry(path))),
    el("p", {}, el("label", { class: "button file quiet" }, _("Choose a table"), input)),
  );
}

function createPastEvent({ title, start, end }) {
  const year = start.slice(0, 4);
  const name = slug(textIn(title)) || "event";
  const id = unusedName(name.includes(year) ? name : `${name}-${year}`, [...drafts.events.keys()]);
  const rules = { title, start, end, awards: [{ id: "main", title: inEveryLanguage("Award") }] };
  const lists = { stories: [], pictures: [], silent: [], miscopies: [], corrections: [], warnings: [], notices: [] };
  const draft = new EventDraft({ id, phase: "past", rules, specimens: {}, ...lists }, { isNew: true });
  drafts.events = new Map([[id, draft], ...drafts.events]);
  delete begun.pastEvent;
  go("event", id, "results");
}

export function pastEventForm() {
  const place = new Place(begun, ["pastEvent"]);
  const onsubmit = (event) => {
    event.preventDefault();
    createPastEvent(begun.pastEvent);
  };
  const day = (label, key) => line(label, place.at(key), { type: "date", required: true, max: "2199-12-31" });
  const form = el(
    "form",
    { onsubmit },
    words(_("Name of the event"), place.at("title"), { required: true }),
    side(day(_("It began on"), "start"), day(_("It ended on"), "end")),
    el("p", {}, el("button", { class: "quiet" }, _("Go on to the table"))),
  );
  return more(_("Add a past event from a table of results"), "past", begun.pastEvent, form);
}

const isPast = ({ event }) => event.given || event.phase === "past";
addEventScreen("results", {
  title: _("Past results"),
  draw: tableForm,
  isShown: (draft) => isPast(draft) || (draft.event.phase === "finished" && !draft.event.logs?.length),
  isFirst: (draft) => draft.isNew && isPast(draft),
});
