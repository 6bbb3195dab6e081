// Corrections, hidden callsigns, and what needs the organiser's attention.
import { _, button, card, el, hint, inEveryLanguage, side, site, textIn } from "./basics.js";
import { callsign, choice, line, moment, more, named, number } from "./controls.js";
import { drafts, Place } from "./drafts.js";
import { begun, unfinishedChecks } from "./entries.js";
import { fieldAt, linkToField } from "./fields.js";
import { smallForm, USUAL_MODES } from "./rules.js";
import { redraw, showUnsaved } from "./screen.js";

function correctionKinds(draft) {
  const needed = { required: true };
  const station = (at, required) =>
    choice(_("Activator"), at.at("station"), [["", required ? "" : _("Any")], ...named(draft.stations)], { required });
  const hunter = (at) => callsign(_("Callsign"), at.at("callsign"), needed);
  const when = (at) => moment(_("Only at this time (UTC)"), at.at("time"));
  const among = (label, place, values, groups, attributes) =>
    choice(label, place, named(["", ...values.filter((value) => !groups.test(value))]), attributes);
  const kind = (name, fields) => ({ name, fields });
  const awards = draft.rules.awards.map(({ id, title }) => [id, textIn(title) || id]);
  return {
    callsign: kind(_("Correct a callsign"), (at) => [
      callsign(_("Logged as"), at.at("logged"), needed),
      callsign(_("Correct callsign"), at.at("correct"), needed),
      station(at),
      when(at),
    ]),
    add: kind(_("Add a missing contact"), (at) => [
      hunter(at),
      station(at, true),
      moment(_("Time (UTC)"), at.at("time"), { required: true, needsTime: true }),
      among(_("Band"), at.at("band"), site.choices.bands, /^[A-Z]+$/),
      among(_("Mode"), at.at("mode"), [...new Set([...USUAL_MODES, ...site.choices.modes])], /^PHONE$/, needed),
      draft.rules.references && callsign(_("Reference"), at.at("reference")),
      draft.event.needsOperators && callsign(_("Operator"), at.at("operator")),
    ]),
    strike: kind(_("Strike out contacts"), (at) => [hunter(at), station(at), when(at)]),
    hours: kind(_("Strike out some hours of a station"), (at) => [
      station(at, true),
      moment(_("From (UTC)"), at.at("start"), needed),
      moment(_("Until (UTC)"), at.at("end"), needed),
    ]),
    grant: kind(_("Give a diploma outright"), (at) => [
      hunter(at),
      choice(_("Award"), at.at("award"), [["", ""], ...awards], needed),
    ]),
    shift: kind(_("Move a log that is in local time"), (at) => [
      station(at, true),
      number(_("Hours to add, like -2"), at.at("hours"), { min: -24, ...needed }),
    ]),
    credit: kind(_("Give a log to another activator"), (at) => [
      callsign(_("Logged as"), at.at("logged"), needed),
      station(at, true),
    ]),
    region: kind(_("Set a hunter's region"), (at) => [
      hunter(at),
      choice(_("Region"), at.at("region"), [["", ""], ...draft.regions], needed),
    ]),
    disqualify: kind(_("Disqualify a hunter"), (at) => [hunter(at)]),
    accept: kind(_("Accept a listener's late log"), (at) => [callsign(_("Listener"), at.at("listener"), needed)]),
  };
}

const item = (text, detail, action) =>
  el("li", {}, el("div", {}, el("b", {}, text), detail && el("small", {}, detail)), action);
export const unsavedMark = () => el("mark", {}, _("Not saved"));

function takeBack(list, entry, label = _("Undo"), ...others) {
  const undo = () => {
    list.splice(list.indexOf(entry), 1);
    redraw();
  };
  return el("span", { class: "pending" }, unsavedMark(), others, button(label, undo, { class: "link" }));
}

const FIRST_MISCOPIES = 5;

export function miscopyList(draft) {
  const items = draft.event.miscopies.map(({ logged, correct, times, station, time, inOwnLog }) => {
    const made = draft.added.find(
      ({ kind, row }) => kind === "callsign" && row.logged === logged && row.station === station && row.time === time,
    );
    const fix = () => {
      const reason = inEveryLanguage("The callsign was logged as %(call)s by mistake.", { call: logged });
      draft.added.push({ kind: "callsign", row: { logged, correct, station, ...(time && { time }), reason } });
      redraw();
    };
    const facts = { station, logged, correct, times };
    const detail = inOwnLog
      ? _("%(correct)s has this contact in their own log. %(station)s logged %(logged)s at that time.", facts)
      : _("%(station)s logged %(logged)s once. Contacts of %(correct)s: %(times)s.", facts);
    return item(
      `${logged} → ${correct}${time ? ` · ${time.slice(0, 16).replace("T", " ")}` : ""}`,
      detail,
      made ? takeBack(draft.added, made) : button(_("Correct to %(call)s", { call: correct }), fix),
    );
  });
  return (
    items.length > 0 &&
    card(
      _("Callsigns that may be miscopied"),
      hint(_("Similar callsigns are often both real. Ask the activator if you are not sure.")),
      el("ul", { class: "items" }, items.slice(0, FIRST_MISCOPIES)),
      items.length > FIRST_MISCOPIES &&
        more(
          `${_("Other…")} (${items.length - FIRST_MISCOPIES})`,
          `${draft.id}miscopies`,
          false,
          el("ul", { class: "items" }, items.slice(FIRST_MISCOPIES)),
        ),
    )
  );
}

// A strike has two forms.
const formOf = ({ kind, form, row }) => form ?? (kind === "strike" && !row.callsign ? "hours" : kind);
const blankCorrection = (form) => ({ form, kind: form === "hours" ? "strike" : form, row: {} });

const correctionFields = (draft, made) => [
  side(correctionKinds(draft)[formOf(made)].fields(new Place(made, ["row"]))),
  line(_("Reason"), Object.assign(new Place(made, ["row", "reason"]), { get: () => textIn(made.row.reason) }), { required: true }),
];

/** @returns {Problem[]} */
function gapsIn(draft, made) {
  const form = el("form", {}, correctionFields(draft, made));
  const keys = ["logged", "correct", "callsign", "listener", "station", "time", "start", "end", "mode", "hours", "region", "award", "reason"];
  return keys.flatMap((key) => {
    const where = { route: ["event", draft.id, "corrections"], root: made, keys: ["row", key] };
    const found = fieldAt(form, where);
    const control = found?.querySelector("input:invalid, select:invalid");
    if (!control) return [];
    const label = `${correctionKinds(draft)[formOf(made)].name} › ${found.firstChild.textContent}`;
    const cause = control.validity.customError ? _("the date is missing") : _("this is missing");
    return [{ place: "", where, label, cause, fix: _("fill it in") }];
  });
}

export function correctionsForm(draft) {
  const kinds = correctionKinds(draft);
  const fresh = (draft.fresh ??= blankCorrection("callsign"));
  // A correction is in the draft from its first letter, so that it is saved without the button too.
  const follow = () => {
    if (draft.fresh !== fresh) return; // a field that is taken off the page reports a last change
    // In place, since the buttons that are on the screen hold this very list.
    const [isFilled, at] = [Object.keys(fresh.row).length > 0, draft.added.indexOf(fresh)];
    if (isFilled && at < 0) draft.added.push(fresh);
    if (!isFilled && at >= 0) draft.added.splice(at, 1);
    showUnsaved();
  };
  const edit = (made) => {
    draft.fresh = made;
    redraw();
  };
  // What was typed into an unfinished form goes along to the fields that the next form has too.
  const setForm = (form) => {
    const next = blankCorrection(form);
    if (gapsIn(draft, fresh).length) {
      const fields = el("form", {}, correctionFields(draft, next));
      const isAsked = (key) => fieldAt(fields, { root: next, keys: ["row", key] });
      next.row = Object.fromEntries(Object.entries(fresh.row).filter(([key]) => isAsked(key)));
      draft.added = draft.added.filter((made) => made !== fresh);
      if (Object.keys(next.row).length) draft.added.push(next);
    }
    edit(next);
  };
  const form = smallForm(
    () => (draft.fresh = blankCorrection(formOf(fresh))),
    correctionFields(draft, fresh),
    el("button", { class: "quiet" }, _("Add the correction")),
  );
  for (const type of ["input", "change"]) form.addEventListener(type, follow);
  const describe = (made, action) => {
    const { reason, fingerprint, ...rest } = made.row;
    if (rest.award) rest.award = textIn(draft.rules.awards.find(({ id }) => id === rest.award)?.title) || rest.award;
    if (rest.region) rest.region = new Map(draft.regions).get(rest.region) ?? rest.region;
    const values = Object.values(rest).map((value) => String(value).replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d):00$/, "$1 $2"));
    const name = [kinds[formOf(made)]?.name ?? made.kind, values.join(" · ")].filter(Boolean).join(": ");
    const withheld = made.isUnused ? _("It matches no contact.") : _("Its details are not public.");
    return item(name, fingerprint ? withheld : textIn(reason), action);
  };
  const unsaved = (made) => describe(made, takeBack(draft.added, made, _("Undo"), button(_("Edit"), () => edit(made), { class: "link" })));
  const remove = (made) => () => {
    draft.undone.push(made);
    redraw();
  };
  const all = [
    ...draft.added.filter((made) => made !== fresh).map(unsaved),
    ...draft.event.corrections.map((made) =>
      describe(
        made,
        draft.undone.includes(made)
          ? takeBack(draft.undone, made, _("Keep it"))
          : button(_("Remove"), remove(made), { class: "link" }),
      ),
    ),
  ];
  return [
    miscopyList(draft),
    card(
      _("New correction"),
      hint(_("The logs stay as they were sent. The hunter sees your reason.")),
      choice(
        _("What to do"),
        { get: () => formOf(fresh), set: setForm },
        Object.entries(kinds).map(([kind, { name }]) => [kind, name]),
      ),
      form,
    ),
    all.length > 0 && card(_("Corrections"), el("ul", { class: "items" }, all)),
  ];
}

/** @param {Problem[]} problems */
export const problemList = (problems) =>
  el(
    "ul",
    { class: "items problems" },
    problems.map((problem) => {
      const { place, label, cause, fix } = problem;
      const where = label ? linkToField(problem, label) : place && linkToField(problem, place);
      return el("li", {}, el("div", {}, el("b", {}, cause), el("span", {}, fix), el("small", {}, where)));
    }),
  );

export function hidingForm() {
  const onsubmit = (event) => {
    event.preventDefault();
    const typed = begun.hiding;
    delete begun.hiding;
    const [into, from] = event.submitter?.value === "show" ? ["show", "hide"] : ["hide", "show"];
    drafts[from] = drafts[from].filter((call) => call !== typed);
    if (!drafts[into].includes(typed)) drafts[into].push(typed);
    redraw();
  };
  const waiting = [
    ...drafts.hide.map((call) => item(call, _("Hide"), takeBack(drafts.hide, call))),
    ...drafts.show.map((call) => item(call, _("Show again"), takeBack(drafts.show, call))),
  ];
  return card(
    _("Hide a callsign"),
    hint(
      _("For someone who asks to be left out of the site. This page is public, so it does not list hidden callsigns."),
    ),
    el(
      "p",
      { class: "notice" },
      _("The callsign leaves only the site. It stays in the logs and in the list of hidden callsigns, and anyone can read those in a public repository."),
    ),
    el(
      "form",
      { class: "small-form", onsubmit },
      callsign(_("Callsign"), new Place(begun, ["hiding"]), { required: true }),
      el(
        "p",
        { class: "adders" },
        el("button", { class: "quiet" }, _("Hide")),
        el("button", { class: "link", value: "show" }, _("Show again")),
      ),
    ),
    waiting.length > 0 && el("ul", { class: "items" }, waiting),
  );
}

unfinishedChecks.push(
  () => [...drafts.events.values()].flatMap((draft) => draft.added.flatMap((made) => gapsIn(draft, made))),
  () => {
    const where = { route: [""], root: begun, keys: ["hiding"] };
    const fix = _("press “Hide” or “Show again”, or empty the field");
    return begun.hiding ? [{ place: "", where, label: _("Hide a callsign"), cause: begun.hiding, fix }] : [];
  },
);
