// A new event: one of the cookbook's kinds, or a copy of an earlier event.
import {
  _, card, daysAfter, daysBetween, el, firstLanguage, hint, inEveryLanguage, inFirstLanguage, periodText, side, site,
  slug, textIn, unusedName,
} from "./basics.js";
import { callsign, line, more, stationList, words } from "./controls.js";
import { drafts, EventDraft, Place } from "./drafts.js";
import { begun } from "./entries.js";
import { setLastDay, USUAL_WAITS } from "./following-dates.js";
import { mailboxAddress } from "./mailbox-address.js";
import { pastYears, yearPattern } from "./old-year.js";
import { isPermanent, permanentHint, permanentTick, setPermanent } from "./permanent.js";
import { referenceBasics } from "./references.js";
import { go, hashOf, showUnsaved, view } from "./screen.js";

const KINDS_SHOWN_FIRST = 4;

function presets() {
  const [special, members] = [inFirstLanguage("special"), inFirstLanguage("members")];
  const [home, ...abroad] = site.regions;
  const byHome = (near, far) =>
    abroad.length ? { [home]: near, ...Object.fromEntries(abroad.map((region) => [region, far])) } : near;
  const main = (rest) => ({ id: "main", title: inEveryLanguage("Award"), ...rest });
  const level = (id, title, rest) => ({ id, title, ...rest });
  const certificate = level("certificate", inEveryLanguage("Certificate"), { points: 1 });
  const [silver, gold] = [inEveryLanguage("Silver"), inEveryLanguage("Gold")];
  const byMode = (...values) => ["CW", "PHONE", "DIGI"].map((mode, index) => ({ modes: [mode], value: values[index] }));
  const [one, two] = [{ [members]: [] }, { [special]: [], [members]: [] }];
  const all = [{ stations: [members] }];
  // `wait`: days after the end until diplomas are given, where a later contact could change which one a hunter gets.
  // `permanent`: the first form asks whether there is a last day, and starts with this answer.
  const kind = (name, about, rules, wait) => ({ name, about, rules, wait });
  // The nearest region needs most, and the farthest a single contact.
  const byDistance = site.regions.map((region, at) => [region, at === 0 ? 120 : at < abroad.length ? 60 : 10]);
  return [
    kind(_("Every day counts"), _("A station counts again on another day, band or mode. Distant hunters need fewer points."), {
      stations: one,
      contacts: { bands: ["HF", "VHF", "UHF"] },
      points: [{ value: 10 }],
      awards: [main({ points: abroad.length ? Object.fromEntries(byDistance) : 120 })],
    }),
    kind(_("Collect points"), _("Each contact gives 10 points. The award needs 30."), {
      stations: one,
      points: [{ value: 10 }],
      awards: [main({ points: 30 })],
    }),
    kind(_("A special station"), _("It gives more points and is required. Distant hunters get double points."), {
      stations: two,
      points: [{ stations: [special], value: 20 }, { value: 10 }],
      ...(abroad.length && { factors: [{ regions: abroad, value: 2 }] }),
      awards: [main({ points: 100, needs: [{ stations: [special] }] })],
    }),
    kind(
      _("Bronze, silver and gold"),
      _("Three levels, and a diploma for the first three places."),
      {
        stations: one,
        points: byMode(3, 2, 1),
        awards: [
          level("bronze", inEveryLanguage("Bronze"), { points: 30 }),
          level("silver", silver, { points: 40, replaces: ["bronze"] }),
          level("gold", gold, { points: 50, replaces: ["silver"] }),
          level("podium", inEveryLanguage("Winner's diploma"), { for: "hunters", top: 3 }),
        ],
      },
      USUAL_WAITS.levels,
    ),
    kind(_("Easier from far away"), _("Each station counts once. Distant hunters need fewer points."), {
      stations: one,
      contacts: { repeat: [] },
      points: [{ value: 20 }],
      awards: [main({ points: byHome(40, 20) })],
    }),
    kind(_("A long season"), _("One station can give only a limited number of points."), {
      stations: two,
      points: [{ stations: [special], value: 10 }, { value: 4 }],
      caps: [{ stations: [members], points: 20 }],
      awards: [main({ points: 40, needs: [{ stations: [special] }] })],
    }),
    kind(
      _("Work them all"),
      _("A diploma for all the stations, and a certificate for some."),
      {
        stations: one,
        contacts: { repeat: [] },
        points: [{ value: 1 }],
        awards: [certificate, main({ needs: all, replaces: ["certificate"] })],
      },
      USUAL_WAITS.diplomas,
    ),
    kind(_("Spell a word"), _("Each station gives one letter."), {
      stations: one,
      points: [{ value: 10 }],
      awards: [main({ needs: [{ spell: "" }] })],
    }),
    kind(_("Points by mode"), _("CW gives 10 points, phone 5 and digital modes 2."), {
      stations: one,
      points: byMode(10, 5, 2),
      awards: [main({ points: 100 })],
    }),
    kind(_("A bonus for each station"), _("Each new band and mode gives 1 point, and each new station 2 more."), {
      stations: one,
      contacts: { repeat: ["band", "mode_group"] },
      points: [{ value: 1 }],
      bonuses: [{ per: ["station"], value: 2 }],
      awards: [main({ points: 7 })],
    }),
    kind(_("Several bands"), _("Silver needs two stations. Gold needs two on each of three bands."), {
      stations: one,
      contacts: { repeat: ["band"] },
      points: [{ value: 1 }],
      awards: [
        level("silver", silver, { needs: [{ distinct: "stations", at_least: 2 }] }),
        level("gold", gold, { needs: [{ distinct: "bands", at_least: 3, stations_each: 2 }] }),
      ],
    }),
    kind(_("A diploma for activators too"), _("Hunters work all the stations. Activators make 100 contacts."), {
      stations: one,
      points: [{ value: 1 }],
      awards: [
        certificate,
        main({ needs: all }),
        level("activator", inEveryLanguage("Activator's diploma"), { for: "activators", contacts: 100 }),
      ],
    }),
    kind(_("Any station of a country"), _("Hunters send their own logs. Write OZ* for every callsign that starts with OZ."), {
      stations: two,
      points: [{ stations: [special], value: 10 }, { value: 1 }],
      claims: { stations: [members] },
      awards: [main({ points: 20 })],
    }),
    kind(_("Satellites and repeaters"), _("A satellite gives more points. Only one repeater contact counts."), {
      stations: one,
      points: [{ via: ["satellite"], value: 20 }, { value: 5 }],
      limits: [{ via: ["repeater"], contacts: 1 }],
      awards: [main({ points: 30 })],
    }),
    kind(_("A multiplier"), _("The points are multiplied by the number of stations worked."), {
      stations: one,
      points: [{ value: 2 }],
      multiplier: { distinct: "stations" },
      awards: [main({ points: 20, endorsements: ["band", "mode"] })],
    }),
    {
      ...kind(_("A permanent award"), _("It has no last day. Each further 100 points give an endorsement."), {
        stations: one,
        contacts: { repeat: ["band", "mode", "year"] },
        points: [{ value: 10 }],
        awards: [main({ points: 100, step: 100 })],
      }),
      permanent: true,
    },
    {
      ...kind(_("Castles or parks"), _("The logs say where each station was. The award needs 10 different places."), {
        stations: one,
        references: { like: [] },
        contacts: { repeat: ["reference"] },
        points: [{ value: 1 }],
        awards: [main({ needs: [{ distinct: "references", at_least: 10 }] })],
      }),
      permanent: false,
    },
  ];
}

// The copy's dates, as the change will move them. Its tests would notice any difference.
function movedDates(rules, days) {
  const move = (key, value) =>
    /^(start|end|from|until|deadline|final)$/.test(key) && typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value)
      ? daysAfter(value.slice(0, 10), days) + value.slice(10)
      : value;
  return JSON.parse(JSON.stringify(rules), move);
}

/** @param {string[]} days */
function nextTime([first]) {
  const day = first.slice(4).replace("-02-29", "-02-28");
  let year = Number(first.slice(0, 4)) + 1;
  while (year + day < site.today) year++;
  return year + day;
}

function eventIdFor({ title, start, permanent }, old, taken) {
  const year = start.slice(0, 4);
  const named = slug(textIn(title, firstLanguage)) || slug(textIn(title, "en")) || "event";
  const stem = old ? named.replace(yearPattern(pastYears(old, start)), year) : named;
  return unusedName(permanent || stem.includes(year) ? stem : `${stem}-${year}`, taken);
}

function spellingNeed(word, stations) {
  const [letters, calls] = [[...word.match(/[\p{L}\d]/gu)], Object.values(stations).flat()];
  const givers = (letter) => calls.filter((call, index) => letters[index % letters.length] === letter);
  return { spell: word, letters: Object.fromEntries(letters.map((letter) => [letter, givers(letter)])) };
}

const blankEvent = (id) => ({
  id,
  phase: "upcoming",
  stories: [],
  pictures: [],
  specimens: {},
  silent: [],
  miscopies: [],
  corrections: [],
  warnings: [],
});

// `made` is the draft that the same form gave before. Its edits stay.
function copyOfEvent(id, given, old, made) {
  const start = given.start.slice(0, 10);
  const rules = movedDates(old.rules, daysBetween(old.days[0], start));
  delete rules.numbers;
  const event = { ...blankEvent(id), rules, stories: old.stories, pictures: old.pictures, regions: old.regions };
  const draft = new EventDraft(event, { isNew: true, like: { like: old.id, start } });
  if (made) draft.rules = draft.place.root = movedDates(made.rules, daysBetween(made.rules.start.slice(0, 10), start) || 0);
  return draft;
}

function eventOfKind(id, given, preset, made) {
  const { title, start, permanent, stations, station_notes: notes, references, word } = given;
  const end = permanent ? undefined : given.end;
  const rules = { title, start, ...(end && { end }), ...structuredClone(preset.rules), stations };
  if (end) rules.results = { final: daysAfter(end, USUAL_WAITS.logs) };
  if (end && preset.wait) rules.diplomas = { from: daysAfter(end, preset.wait) };
  const draft = new EventDraft({ ...blankEvent(id), rules: made?.event.rules ?? rules }, { isNew: true });
  if (made) {
    Object.assign(draft, { rules: made.rules, place: made.place, lastEnd: made.lastEnd, ending: made.ending });
    const withTime = (day, moment = "") => day + moment.slice(10);
    setPermanent(draft, !end);
    if (end) setLastDay(draft, withTime(end, draft.rules.end));
    Object.assign(draft.rules, { start: withTime(start, draft.rules.start), stations });
  }
  if (references) draft.rules.references = references;
  draft.place.at("station_notes").set(notes);
  if (word) draft.rules.awards[0].needs = [spellingNeed(word, stations), ...(draft.rules.awards[0].needs ?? []).slice(1)];
  return draft;
}

function createEvent(given, { preset, old, made = undefined }) {
  drafts.events.delete(made?.id);
  const id = eventIdFor(given, old, [...drafts.events.keys()]);
  const draft = old ? copyOfEvent(id, given, old, made) : eventOfKind(id, given, preset, made);
  if (made) Object.assign(draft, { stories: made.stories, pictures: made.pictures, backdrops: made.backdrops });
  draft.rules.title = given.title;
  drafts.events = new Map([[id, draft], ...drafts.events]);
  delete begun.newEvent;
  // The browser's Back leads to this form again, which then edits this event and makes no second one.
  history.replaceState({ madeEvent: id }, "");
  go("event", id, old ? "basics" : "points");
}

function firstAnswers({ preset, old, made }) {
  if (!made && old) return { title: old.rules.title, start: nextTime(old.days) };
  if (!made) return { stations: preset.rules.stations, references: preset.rules.references, permanent: preset.permanent };
  const { title, start, end, stations, station_notes: notes, references, awards } = made.rules;
  const word = preset?.rules?.awards[0].needs?.[0].spell === "" ? awards[0].needs?.[0].spell : undefined;
  const permanent = isPermanent(made) || (preset.permanent === undefined ? undefined : false);
  const ofKind = preset && { end: end?.slice(0, 10), permanent, stations, station_notes: notes, references, word };
  return { title, start: start?.slice(0, 10), ...ofKind };
}

function kindsView() {
  const door = (name, about, ...route) =>
    el(
      "li",
      { class: "card door" },
      el("h3", {}, el("a", { href: hashOf("new", ...route) }, name)),
      el("p", {}, about),
    );
  const kinds = presets().map(({ name, about }, index) => door(name, about, "kind", index));
  return view(
    _("New event"),
    _("Choose the kind that is closest to yours. You can change every rule afterwards."),
    el("h2", {}, _("Kinds of event")),
    el("ul", { class: "cards" }, kinds.slice(0, KINDS_SHOWN_FIRST)),
    kinds.length > KINDS_SHOWN_FIRST &&
      more(_("Other kinds"), "kinds", false, el("ul", { class: "cards" }, kinds.slice(KINDS_SHOWN_FIRST))),
    site.events.length > 0 && [
      el("h2", {}, _("Or repeat an earlier event")),
      el(
        "ul",
        { class: "cards" },
        site.events.map((event) => door(textIn(event.rules.title), periodText(event.days), "like", event.id)),
      ),
    ],
  );
}

export function newEventView(how, which) {
  const old = how === "like" && site.events.find(({ id }) => id === which);
  const preset = how === "kind" && presets()[which];
  if (!old && !preset) return kindsView();
  const earlier = drafts.events.get(history.state?.madeEvent);
  const origin = { preset, old, made: earlier?.isNew ? earlier : undefined };
  const formKey = [how, which, origin.made?.id].join();
  const given = begun.newEvent?.formKey === formKey ? begun.newEvent.given : structuredClone(firstAnswers(origin));
  const oninput = () => {
    begun.newEvent = { formKey, given };
    showUnsaved();
  };
  const place = new Place(given);
  const groups = Object.keys(given.stations ?? {});
  const onsubmit = (event) => {
    event.preventDefault();
    createEvent(given, origin);
  };
  return view(
    preset ? preset.name : _("New event"),
    preset ? preset.about : _("The rules, the story and the pictures are copied, and all dates move together."),
    el(
      "form",
      { onsubmit, oninput },
      card(
        _("New event"),
        words(_("Title"), place.at("title"), { required: true }),
        side(
          line(_("First day"), place.at("start"), { type: "date", required: true, max: "2199-12-31" }),
          preset && !given.permanent && line(_("Last day"), place.at("end"), { type: "date", required: true, max: "2199-12-31" }),
        ),
        given.permanent !== undefined && permanentTick(given.permanent, (on) => ((given.permanent = on), oninput())),
        given.permanent && permanentHint(),
        groups.map((name) =>
          stationList(groups.length > 1 ? _("Group “%(name)s”", { name }) : _("Stations"), place.at("stations", name), {
            required: true,
          }),
        ),
        preset &&
          preset.rules.awards[0].needs?.[0].spell === "" && [
            callsign(_("Word to spell"), place.at("word"), { required: true, pattern: ".*[\\p{L}\\d].*" }),
            hint(_("The stations get its letters in the order of your list.")),
          ],
        given.references && referenceBasics(place.at("references"), { required: true }),
        !site.mailbox && [mailboxAddress(), hint(_("Leave this empty if you have not made a mailbox for logs."))],
        el("p", { class: "actions" }, el("button", {}, _("Continue"))),
      ),
    ),
  );
}
