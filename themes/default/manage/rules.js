// The forms of event.toml, apart from the awards and the diploma's look.
import { _, button, card, el, fileUrl, hint, listOf, periodText, side, site } from "./basics.js";
import {
  alike, byRegion, callsign, chips, choice, colour, field, group, line, moment, more, named, number, opened,
  perLanguage, pictureButton, rows, stationList, tick, toggle, words,
} from "./controls.js";
import { Place } from "./drafts.js";
import { editorOf } from "./fields.js";
import { setLastDay } from "./following-dates.js";
import { removeFromRules } from "./named-in-rules.js";
import { goneWithTheEnd, isPermanent, permanentHint, permanentTick, setPermanent } from "./permanent.js";
import { referencesForm } from "./references.js";
import {
  classChips, classEntryName, COUNTED_NAMES, countedOptions, leavingOut, SIGNS_TEXT, stationsEntryName, typedEntries,
  typedList, VALUE_NAMES, valueChips,
} from "./rule-lists.js";
import { redraw } from "./screen.js";

const USUAL_BANDS = [
  "HF",
  "VHF",
  "UHF",
  "160m",
  "80m",
  "40m",
  "30m",
  "20m",
  "17m",
  "15m",
  "12m",
  "10m",
  "6m",
  "2m",
  "70cm",
];
export const USUAL_MODES = ["CW", "PHONE", "DIGI", "SSB", "FM", "FT8", "FT4", "RTTY"];
// A site's own scripts know them by these names.
export const KINDS = VALUE_NAMES;
export const THINGS = COUNTED_NAMES;
const WAYS = { direct: _("direct"), repeater: _("through a repeater"), satellite: _("through a satellite") };
export const HOLDERS = {
  everyone: _("Hunters and listeners"),
  hunters: _("Hunters"),
  listeners: _("Listeners"),
  activators: _("Activators"),
  operators: _("Operators"),
};

export const anyIfNone = _("Tick none to allow all.");
export const bands = (place, note) =>
  chips(_("Bands"), place.at("bands"), named(USUAL_BANDS), { others: site.choices.bands, note });
export const modes = (place, note) =>
  chips(_("Modes"), place.at("modes"), named(USUAL_MODES), { others: site.choices.modes, note });
export function stations(draft, place, label = _("Stations")) {
  const [groups, nameOf] = [Object.keys(draft.rules.stations ?? {}), (entry) => stationsEntryName(draft, entry)];
  return chips(label, place, groups.map((name) => [name, nameOf(name)]), {
    others: [...draft.stations, ...leavingOut([...(groups.length > 1 ? groups : []), ...draft.stations])],
    nameOf,
    typed: { question: SIGNS_TEXT, read: (text) => typedEntries(text) ?? [] },
  });
}
const repeat = (draft, place, usual) =>
  valueChips(draft, "repeat", _("A station counts again for each new"), place.at("repeat"), {
    usual,
    note: _("Tick none if each station counts only once."),
  });

function storyFields(draft, page, label) {
  return perLanguage(label, page, ({ code }, name) => {
    const story = draft.story(page, code);
    if (story.text === undefined)
      return group(
        name,
        hint(_("%(file)s holds notes that are not public. Edit that file itself.", { file: story.name })),
      );
    const place = new Place(draft.stories, [story.name]);
    const area = el("textarea", {
      rows: page === "about" ? 8 : 4,
      lang: code,
      value: place.get() ?? story.text,
      oninput: () => place.set(area.value),
    });
    const addPicture = (file) =>
      place.set((area.value = `${area.value.trimEnd()}\n\n![](${draft.addPicture(file)})\n`.trimStart()));
    return el(
      "div",
      {},
      editorOf(place, field(name, area)),
      page === "about" && el("p", { class: "adders" }, pictureButton(`+ ${_("Picture")}`, addPicture)),
    );
  });
}

function datesAndListeners(draft) {
  const { place, rules } = draft;
  const zones = Intl.supportedValuesOf?.("timeZone").filter((zone) => zone !== "UTC") ?? [];
  const period = (at) => side(moment(_("First day"), at.at("start")), moment(_("Last day"), at.at("end")));
  const names = {
    final: _("Last day for logs"),
    deadline: _("Last day for listeners' logs"),
    from: `${_("When diplomas can be downloaded")} › ${_("First day")}`,
    until: `${_("When diplomas can be downloaded")} › ${_("Last day")}`,
  };
  const [closing, deadline, moved] = [el("div"), el("div"), el("p", { class: "hint", role: "status" })];
  const drawFollowers = () => {
    closing.replaceChildren(moment(names.final, place.at("results", "final")));
    deadline.replaceChildren(moment(names.deadline, place.at("swl", "deadline")));
  };
  const setEnd = (end) => {
    const dates = setLastDay(draft, end).map(([table, key]) => {
      const day = rules[table][key].slice(0, 10);
      return `${names[key]}: ${periodText([day, day])}`;
    });
    moved.textContent = dates.length ? _("These moved with the last day. %(dates)s.", { dates: dates.join(". ") }) : "";
    drawFollowers();
    if (!end) rare.open = true;
  };
  drawFollowers();
  const hasEnd = !isPermanent(draft);
  if (!hasEnd) moved.textContent = goneWithTheEnd(draft, names);
  const rare = more(
    _("No last day, time zone, breaks"),
    `${draft.id}breaks`,
    rules.timezone || rules.breaks || !rules.end,
    !draft.event.given && permanentTick(!hasEnd, (on) => setPermanent(draft, on)),
    choice(_("Time zone"), place.at("timezone"), [["", "UTC"], ...named(zones)]),
    rows(place.at("breaks"), period, [[_("Break"), () => ({})]]),
  );
  return [
    card(
      _("Dates"),
      hint(_("Leave the time empty to include the whole day.")),
      side(
        moment(_("First day"), place.at("start")),
        hasEnd && moment(_("Last day"), Object.assign(place.at("end"), { set: setEnd })),
      ),
      moved,
      (hasEnd || rules.results?.final) && closing,
      hasEnd
        ? hint(_("Until that day the results are provisional. Then the event is closed, and awards for top places are given."))
        : permanentHint(),
      rare,
    ),
    card(
      _("Listeners"),
      toggle(_("Listeners may take part"), place.at("swl", "accepted"), true),
      (hasEnd || rules.swl?.deadline) && deadline,
      toggle(_("Hide the times of contacts, so that listeners cannot copy them"), place.at("hide_times"), false),
    ),
  ];
}

export function basicsForm(draft) {
  const { place } = draft;
  return [
    card(
      _("Name"),
      words(_("Title"), place.at("title")),
      words(_("In one sentence"), place.at("summary")),
      colour(_("Colour"), place.at("colour"), "#1d4e89"),
      toggle(_("Draft: the event is in no list, and gives no diplomas"), place.at("draft"), false),
    ),
    datesAndListeners(draft),
    card(
      _("Story"),
      hint(_("Leave an empty line between paragraphs. Start a line with # for a heading, or with - for a list.")),
      storyFields(draft, "about", _("Story")),
      storyFields(draft, "rules", _("Your own rules, such as fees and prizes")),
    ),
  ];
}

export function stationsForm(draft) {
  const { place, rules } = draft;
  const groups = Object.keys(rules.stations ?? {});
  const remove = (name) => {
    if (!removeFromRules(rules, "stations", name, rules.groups?.[name])) return;
    for (const table of ["stations", "groups"]) place.at(table, name).set(undefined);
    redraw();
  };
  const fresh = {};
  const add = () => {
    if (!groups.includes(fresh.name)) place.at("stations", fresh.name).set([]);
  };
  return card(
    _("Stations"),
    hint(_("Paste the activators' callsigns. Use several groups if some stations give more points or are required.")),
    el(
      "ol",
      { class: "rows" },
      groups.map((name) =>
        el(
          "li",
          {},
          stationList(_("Group “%(name)s”", { name }), place.at("stations", name)),
          groups.length > 1 && words(_("Title of the group on the site"), place.at("groups", name)),
          groups.length > 1 &&
            el(
              "p",
              { class: "row-actions" },
              button(_("Remove"), () => remove(name), { class: "link" }),
            ),
        ),
      ),
    ),
    smallForm(
      add,
      line(_("Name of a new group"), new Place(fresh, ["name"]), { required: true }),
      el("button", { class: "quiet" }, `+ ${_("Group")}`),
    ),
    referencesForm(draft),
  );
}

export function stationNotesForm({ place, rules, noted }) {
  const calls = [...Object.keys(rules.station_notes ?? {}), ...noted];
  const once = calls.filter((call, index) => calls.findIndex((other) => alike(other, call)) === index);
  const fresh = {};
  return card(
    _("Notes on stations"),
    hint(_("A few words that the site shows beside a callsign, such as the operator's name. Empty a note to remove it.")),
    once.map((call) => words(call, place.at("station_notes", call))),
    smallForm(
      () => fresh.call && noted.push(fresh.call),
      callsign(_("Callsign"), new Place(fresh, ["call"]), { required: true }),
      el("button", { class: "quiet" }, `+ ${_("Note on this station")}`),
    ),
  );
}

export function smallForm(done, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    done();
    redraw();
  };
  return el("form", { class: "small-form", onsubmit }, children);
}

const hasAny = (table, ...keys) => keys.some((key) => table?.[key] !== undefined);

const rareConditions = (draft, place) =>
  more(
    _("Operators and portable stations"),
    `${draft.id}${place.keys}rare`,
    hasAny(place.get(), "operators", "signed"),
    side(typedList(_("Operators"), place.at("operators")), typedList(_("The station signed as, like */P"), place.at("signed"))),
    hint(SIGNS_TEXT),
  );

// The summary says what is ticked, so that a list of closed rows can be read.
function conditions(draft, place, ...extra) {
  const describe = () => {
    const row = place.get();
    const dates = (row.start || row.end) && `${row.start ?? ""} – ${row.end ?? ""}`;
    const regions = listOf(row.regions).map((region) => new Map(draft.regions).get(region) ?? region);
    const where = [listOf(row.stations).map((entry) => stationsEntryName(draft, entry)), row.references, row.signed];
    const operators = row.operators && `${_("Operators")}: ${listOf(row.operators).join(", ")}`;
    const classes = listOf(row.classes).map((entry) => classEntryName(draft, entry));
    const ways = listOf(row.via).map((way) => WAYS[way] ?? way);
    const parts = [...where, operators, row.modes, row.bands, regions, classes, ways, dates]
      .map((part) => listOf(part).join(", "))
      .filter(Boolean);
    return parts.length ? _("Only for: %(conditions)s", { conditions: parts.join(" · ") }) : _("For every contact");
  };
  const details = more(
    describe(),
    draft.id + place.keys,
    false,
    stations(draft, place.at("stations")),
    (draft.rules.references || place.get().references) && typedList(_("References"), place.at("references")),
    modes(place),
    bands(place),
    chips(_("How it was made"), place.at("via"), named(site.choices.via, WAYS)),
    chips(_("Hunters from"), place.at("regions"), draft.regions),
    classChips(draft, place.at("classes")),
    side(moment(_("First day"), place.at("start")), moment(_("Last day"), place.at("end"))),
    extra,
    rareConditions(draft, place),
  );
  details.addEventListener("change", () => (details.firstChild.textContent = describe()));
  return details;
}

export function pointsForm(draft) {
  const { place } = draft;
  const [contacts, usual] = [place.at("contacts"), site.choices.defaults];
  const added =
    (key, row, index = draft.rules[key]?.length ?? 0) =>
    () => (opened.add(draft.id + [key, index]), { ...row });
  const pointsRow = (at) => [
    number(_("Points"), at.at("value")),
    conditions(draft, at, repeat(draft, at, contacts.at("repeat").get() ?? usual.repeat)),
  ];
  const factorRow = (at) => [number(_("Multiply by"), at.at("value")), conditions(draft, at)];
  const bonusRow = (at) => [
    number(_("Bonus points"), at.at("value")),
    valueChips(draft, "per", _("For each new"), at.at("per"), { usual: usual.per }),
    conditions(draft, at),
  ];
  const limitRow = (at) => [
    number(_("Most contacts that count"), at.at("contacts"), { step: 1 }),
    valueChips(draft, "per", _("Count again for each new"), at.at("per")),
    conditions(draft, at),
  ];
  const keep = contacts.at("keep");
  const keepBest = (on) => keep.set(on ? "best" : undefined);
  const multiplier = place.at("multiplier");
  const dropEmptyMultiplier = () => (multiplier.get()?.distinct || multiplier.set(undefined), redraw());
  const claimed = {
    ...place.at("claims", "stations"),
    get: () => place.at("claims", "stations").get(),
    set: (names) => place.at("claims").set(names && { stations: names }),
  };
  const capRow = (at) => [
    byRegion(draft, _("Most points from one station"), at.at("points")),
    stations(draft, at.at("stations")),
  ];
  return [
    card(
      _("Points"),
      hint(_("A contact gets the points of the first row that fits it.")),
      rows(place.at("points"), pointsRow, [[_("Other points for some contacts"), added("points", { value: 20 }, 0)]], {
        ordered: true,
        atLeast: 1,
        first: true,
      }),
    ),
    card(
      _("Which contacts count"),
      bands(contacts, anyIfNone),
      modes(contacts, anyIfNone),
      el("div", { onchange: redraw }, repeat(draft, contacts, usual.repeat)), // the rows of points show it too
      toggle(_("Contacts through repeaters and the internet count"), contacts.at("repeaters"), usual.repeaters),
      more(
        _("Rare rules"),
        `${draft.id}rare`,
        draft.rules.claims || hasAny(contacts.get(), "except_modes", "gap_minutes", "satellites", "reports", "keep"),
        chips(_("Modes that do not count"), contacts.at("except_modes"), named(["SSTV"]), { others: site.choices.modes }),
        number(_("Least minutes between contacts with one station"), contacts.at("gap_minutes"), { step: 1 }),
        toggle(_("Contacts through satellites count"), contacts.at("satellites"), usual.satellites),
        toggle(_("Both signal reports must be in the log"), contacts.at("reports"), usual.reports),
        editorOf(keep, tick(_("Of repeated contacts, the one with most points counts"), alike(keep.get(), "best"), keepBest)),
        stations(draft, claimed, _("The hunter's own log is enough for")),
      ),
    ),
    el(
      "section",
      { class: "card" },
      more(
        _("Factors, bonuses and limits"),
        `${draft.id}factors`,
        hasAny(draft.rules, "factors", "bonuses", "caps", "limits", "multiplier"),
        rows(place.at("factors"), factorRow, [[_("Factor"), added("factors", { value: 2 })]]),
        rows(place.at("bonuses"), bonusRow, [[_("Bonus"), added("bonuses", { value: 1 })]]),
        rows(place.at("caps"), capRow, [[_("Limit for one station"), () => ({ points: 20 })]]),
        rows(place.at("limits"), limitRow, [[_("Limit on contacts"), added("limits", { contacts: 1, via: ["repeater"] })]]),
        choice(
          _("Multiply the total by the number of"),
          multiplier.at("distinct"),
          [["", "–"], ...countedOptions(draft, "multipliers", multiplier.at("distinct"))],
          { then: dropEmptyMultiplier },
        ),
        multiplier.get() && stations(draft, multiplier.at("stations")),
      ),
    ),
  ];
}

export function windowForm({ place, id }) {
  return card(
    _("When diplomas can be downloaded"),
    hint(_("Leave these empty to offer each diploma as soon as it is earned, and for ever.")),
    side(moment(_("First day"), place.at("diplomas", "from")), moment(_("Last day"), place.at("diplomas", "until"))),
    site.choices.fields.includes("name") &&
      toggle(_("Hunters may add their name to the diploma"), place.at("diplomas", "names"), true),
    toggle(_("Offer QSL cards too"), place.at("diplomas", "cards"), false),
    site.withHolders.includes(id) &&
      el(
        "p",
        {},
        el("a", { href: fileUrl(`assets/manage/${id}-holders.csv`) }, _("List of holders, to post paper diplomas from")),
      ),
  );
}
