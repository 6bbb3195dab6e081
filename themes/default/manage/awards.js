// The forms of the awards and of what they need.
import { _, card, el, firstLanguage, hint, inEveryLanguage, listOf, reader, side, site, slug, textIn, unusedName } from "./basics.js";
import { alike, byRegion, CALLSIGN, chips, choice, group, line, more, named, number, rows, words } from "./controls.js";
import { classesForm } from "./classes.js";
import { Design } from "./design.js";
import { removeFromRules, renameInRules } from "./named-in-rules.js";
import { isPermanent } from "./permanent.js";
import { classChips, countedOptions, valueChips } from "./rule-lists.js";
import { anyIfNone, bands, HOLDERS, modes, stations } from "./rules.js";
import { redraw, showUnsaved } from "./screen.js";

const LETTER_SOURCES = [
  ["", _("stations that I name")],
  ["first", _("a suffix's first letter")],
  ["last", _("a suffix's last letter")],
  ["suffix", _("any letter of a suffix")],
];
// By need, so that a look at another source of letters does not lose the stations that were named.
const namedGivers = new WeakMap();

function spelling(draft, place, need) {
  const letters = [...new Set(need.spell?.toUpperCase().match(/[\p{L}\d]/gu))];
  const isFromCalls = typeof need.letters === "string";
  const keyOf = (letter) => Object.keys(need.letters ?? {}).find((key) => alike(key, letter)) ?? letter;
  const onchange = () => {
    if (isFromCalls) return;
    const kept = Object.entries(need.letters ?? {}).filter(([letter]) => need.spell.includes(letter.toUpperCase()));
    place.at("letters").set(Object.fromEntries(kept));
    setTimeout(redraw); // once the focus has moved on
  };
  const setSource = (source) => {
    if (!isFromCalls) namedGivers.set(need, need.letters);
    if (!source) place.at("stations").set(undefined);
    place.at("letters").set(source ?? namedGivers.get(need));
  };
  const source = Object.assign(place.at("letters"), { get: () => (isFromCalls ? need.letters : ""), set: setSource });
  return [
    line(
      _("Word to spell"),
      { ...place.at("spell"), get: () => need.spell, set: (word) => place.at("spell").set(word?.toUpperCase() ?? "") },
      { ...CALLSIGN, onchange },
    ),
    choice(_("The letters come from"), source, LETTER_SOURCES, { then: redraw }),
    isFromCalls
      ? stations(draft, place.at("stations"), _("Only these stations"))
      : side(
          letters.map((letter) =>
            chips(_("Letter %(letter)s", { letter }), place.at("letters", keyOf(letter)), [], { others: draft.stations }),
          ),
        ),
    stations(draft, place.at("jokers"), _("Jokers")),
  ];
}

// It follows the title as that is typed.
const awardName = (award, index) => el("span", { "data-award": index }, textIn(award.title) || award.id);

// The boxes go by the awards' places, since an id may change while they are on the screen.
function awardChips({ rules: { awards } }, label, place, settings) {
  const placeOf = (id) => (awards.some((award) => award.id === id) ? `#${awards.findIndex((award) => award.id === id)}` : id);
  const idAt = (mark) => (mark.startsWith("#") && awards[mark.slice(1)]?.id) || mark;
  const byPlaces = Object.assign(place.at(), {
    get: () => place.get() && listOf(place.get()).map(placeOf),
    set: (marks) => place.set(marks?.map(idAt)),
  });
  const options = awards.map((award, index) => [`#${index}`, awardName(award, index)]);
  return chips(label, byPlaces, options.filter((option, index) => index !== place.keys[1]), settings);
}

function needRows(draft, place, isInner = false) {
  const draw = (at, need) => {
    const howMany = (label = _("How many of them (empty: all)")) => byRegion(draft, label, at.at("at_least"));
    if (need.any) {
      return group(_("Some of these are enough"), howMany(_("How many of them (empty: one)")), needRows(draft, at.at("any"), true));
    }
    if (need.awards) return [awardChips(draft, _("Other awards"), at.at("awards"), { usual: [] }), howMany()];
    if ("spell" in need) return spelling(draft, at, need);
    if (!need.distinct) return [stations(draft, at.at("stations"), _("Required stations")), howMany()];
    return [
      choice(_("Different"), at.at("distinct"), countedOptions(draft, "distinct", at.at("distinct")), {
        then: () => (at.at("stations_each").set(undefined), redraw()),
      }),
      howMany(_("At least")),
      !/^(stations|contacts)$/i.test(need.distinct) &&
        number(_("Stations on each"), at.at("stations_each"), { step: 1, placeholder: 1 }),
      more(_("Only these stations"), `${draft.id}${at.keys}stations`, need.stations, stations(draft, at.at("stations"))),
    ];
  };
  const required = () => ({ stations: Object.keys(draft.rules.stations ?? {}).slice(0, 1) });
  const different = () => ({ distinct: draft.rules.references ? "references" : "bands", at_least: 2 });
  /** @type {any[][]} */
  const adders = [
    [_("Required stations"), required],
    [_("Different bands, modes or days"), different],
    [_("Word to spell"), () => ({ spell: "" })],
  ];
  if (draft.rules.awards.length > 1) adders.push([_("Other awards"), () => ({ awards: [] })]);
  if (!isInner) adders.push([_("Some of these are enough"), () => ({ any: [required(), different()] })]);
  return rows(place, draw, adders, { atLeast: isInner ? 1 : 0 });
}

// An id that was ever used may have numbers in the ledger.
const idsInUse = (draft, but) =>
  [...draft.rules.awards, ...(draft.isNew ? [] : draft.event.rules.awards)]
    .filter((award) => award !== but)
    .flatMap((award) => [award.id, ...listOf(award.formerly)]);

// The id is in the address of each diploma. It follows the title until the award is saved.
function followTitle(draft, award) {
  const stem = slug(textIn(award.title, firstLanguage)) || slug(textIn(award.title, "en"));
  if (!stem || (!draft.isNew && draft.event.rules.awards.some(({ id }) => id === award.id))) return;
  const [old, id] = [award.id, unusedName(stem.replace(/^(con|prn|aux|nul|com\d|lpt\d)$/, "$1-award"), idsInUse(draft, award))];
  renameInRules(draft.rules, "awards", old, id);
  for (const { row } of draft.added) if (row.award === old) row.award = id;
  award.id = id;
}

// Several awards on one picture would look the same without their names.
function nameAwardsOnArtwork(draft) {
  const design = new Design(draft);
  if (draft.rules.awards.length === 1 && design.backdrop && !design.spot("award")) design.show("award", true);
}

export function awardsForm(draft) {
  const awards = draft.rules.awards;
  const draw = (at, award) => {
    const isForOperating = () => ["activators", "operators"].some((holders) => alike(award.for, holders));
    const forActivators = isForOperating();
    const then = () => {
      if (isForOperating()) for (const key of ["points", "needs"]) at.at(key).set(undefined);
      else at.at("stations").set(undefined);
      redraw();
    };
    const index = awards.indexOf(award);
    const contacts = number(_("Contacts needed"), at.at("contacts"), { step: 1, placeholder: 1 });
    const setTitle = (title) => {
      award.title = title;
      followTitle(draft, award);
      if (title === undefined) delete award.title;
      for (const name of document.querySelectorAll(`[data-award="${index}"]`)) name.textContent = textIn(title) || award.id;
      showUnsaved();
    };
    const needs = () => more(_("Further requirements"), `${draft.id}${at.keys}needs`, award.needs, needRows(draft, at.at("needs")));
    return [
      el("h3", {}, awardName(award, index)),
      words(_("Title"), Object.assign(at.at("title"), { set: setTitle })),
      forActivators ? contacts : [byRegion(draft, _("Points needed"), at.at("points")), needs()],
      alike(award.for, "operators") &&
        hint(_("It goes by the operator's callsign in the logs of all stations. These callsigns become public.")),
      more(
        _("Who can earn it, endorsements, first number"),
        draft.id + at.keys,
        ["top", "for", "endorsements", "step", "first_number", "regions", "classes", "modes", "bands"].some((key) => award[key]),
        side(
          choice(_("For"), at.at("for"), named(site.choices.holders, HOLDERS), { then }),
          !forActivators && contacts,
          (award.top || !isPermanent(draft)) && number(_("Only this many top places"), at.at("top"), { step: 1 }),
        ),
        forActivators && stations(draft, at.at("stations")),
        chips(_("Hunters from"), at.at("regions"), draft.regions, { note: anyIfNone }),
        classChips(draft, at.at("classes")),
        more(
          `${_("Bands")}, ${_("Modes").toLowerCase()}`,
          `${draft.id}${at.keys}bands`,
          award.modes || award.bands,
          bands(at),
          modes(at),
        ),
        valueChips(draft, "endorsements", _("Endorsement for a single"), at.at("endorsements")),
        side(
          number(forActivators ? _("Contacts for each further endorsement") : _("Points for each further endorsement"), at.at("step")),
          number(_("Number of the first diploma"), at.at("first_number"), { min: 1, step: 1, placeholder: 1 }),
        ),
        awards.length > 1 && awardChips(draft, _("Given instead of"), at.at("replaces")),
      ),
    ];
  };
  const make = (stem, title, rest) => () => {
    nameAwardsOnArtwork(draft);
    return { id: unusedName(stem, idsInUse(draft)), title, ...rest };
  };
  // In one language only, or the others would still say "Award 2" once it has its real name.
  const numbered = _("Award %(number)s", { number: awards.length + 1 });
  const untitled = reader.code === firstLanguage ? numbered : { [reader.code]: numbered };
  const adders = [
    [_("Award"), make("award", untitled, { points: 50 })],
    [_("Operator's diploma"), make("operator", inEveryLanguage("Operator's diploma"), { for: "operators", contacts: 100 })],
  ];
  const removed = ({ id, title }) => removeFromRules(draft.rules, "awards", id, title);
  return card(
    _("Awards"),
    rows(draft.place.at("awards"), draw, adders, { ordered: true, atLeast: 1, removed }),
    classesForm(draft),
  );
}
