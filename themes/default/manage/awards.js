// The forms of the awards and of what they need.
import { _, card, el, firstLanguage, hint, inEveryLanguage, listOf, side, site, slug, textIn, unusedName } from "./basics.js";
import { alike, byRegion, CALLSIGN, chips, choice, group, line, more, named, number, rows, words } from "./controls.js";
import { Design } from "./design.js";
import { anyIfNone, bands, HOLDERS, KINDS, modes, stations, THINGS } from "./rules.js";
import { redraw, showUnsaved } from "./screen.js";

function spelling(draft, place, need) {
  const letters = [...new Set(need.spell?.toUpperCase().match(/[\p{L}\d]/gu))];
  const keyOf = (letter) => Object.keys(need.letters ?? {}).find((key) => alike(key, letter)) ?? letter;
  const onchange = () => {
    const kept = Object.entries(need.letters ?? {}).filter(([letter]) => need.spell.includes(letter.toUpperCase()));
    place.at("letters").set(Object.fromEntries(kept));
    setTimeout(redraw); // once the focus has moved on
  };
  return [
    line(
      _("Word to spell"),
      { ...place.at("spell"), get: () => need.spell, set: (word) => place.at("spell").set(word?.toUpperCase() ?? "") },
      { ...CALLSIGN, onchange },
    ),
    side(
      letters.map((letter) =>
        chips(_("Letter %(letter)s", { letter }), place.at("letters", keyOf(letter)), [], { others: draft.stations }),
      ),
    ),
    stations(draft, place.at("jokers"), _("Jokers")),
  ];
}

function needRows(draft, place, isInner = false) {
  const draw = (at, need) => {
    if (need.any) return group(_("One of these is enough"), needRows(draft, at.at("any"), true));
    if ("spell" in need) return spelling(draft, at, need);
    if (!need.distinct) {
      return [
        stations(draft, at.at("stations"), _("Required stations")),
        byRegion(draft, _("How many of them (empty: all)"), at.at("at_least")),
      ];
    }
    return [
      choice(_("Different"), at.at("distinct"), named(site.choices.distinct, THINGS), {
        then: () => (at.at("stations_each").set(undefined), redraw()),
      }),
      byRegion(draft, _("At least"), at.at("at_least")),
      !/^(stations|contacts)$/i.test(need.distinct) &&
        number(_("Stations on each"), at.at("stations_each"), { step: 1, placeholder: 1 }),
    ];
  };
  const required = () => ({ stations: Object.keys(draft.rules.stations).slice(0, 1) });
  const different = () => ({ distinct: "bands", at_least: 2 });
  const adders = [
    [_("Required stations"), required],
    [_("Different bands, modes or days"), different],
    [_("Word to spell"), () => ({ spell: "" })],
  ];
  if (!isInner) adders.push([_("One of these is enough"), () => ({ any: [required(), different()] })]);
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
  const rename = (holder) => {
    for (const key of ["replaces", "awards"]) if (holder[key]) holder[key] = listOf(holder[key]).map((other) => (other === old ? id : other));
    [...listOf(holder.needs), ...listOf(holder.any)].forEach(rename);
  };
  draft.rules.awards.forEach(rename);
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
    const others = awards
      .filter((other) => other !== award)
      .map((other) => [other.id, textIn(other.title) || other.id]);
    const contacts = number(_("Contacts needed"), at.at("contacts"), { step: 1, placeholder: 1 });
    const setTitle = (title) => {
      award.title = title;
      followTitle(draft, award);
      if (title === undefined) delete award.title;
      showUnsaved();
    };
    const needs = () => more(_("Further requirements"), `${draft.id}${at.keys}needs`, award.needs, needRows(draft, at.at("needs")));
    return [
      el("h3", {}, textIn(award.title) || award.id),
      words(_("Title"), Object.assign(at.at("title"), { set: setTitle })),
      forActivators ? contacts : [byRegion(draft, _("Points needed"), at.at("points")), needs()],
      alike(award.for, "operators") &&
        hint(_("It goes by the operator's callsign in the logs of all stations. These callsigns become public.")),
      more(
        _("Who can earn it, and with which contacts"),
        draft.id + at.keys,
        award.top || award.for || award.endorsements || award.regions || award.modes || award.bands,
        side(
          choice(_("For"), at.at("for"), named(site.choices.holders, HOLDERS), { then }),
          !forActivators && contacts,
          number(_("Only this many top places"), at.at("top"), { step: 1 }),
        ),
        forActivators && stations(draft, at.at("stations")),
        chips(_("Endorsement for a single"), at.at("endorsements"), named(site.choices.endorsements, KINDS)),
        chips(_("Hunters from"), at.at("regions"), draft.regions, { note: anyIfNone }),
        more(
          `${_("Bands")}, ${_("Modes").toLowerCase()}`,
          `${draft.id}${at.keys}bands`,
          award.modes || award.bands,
          bands(at),
          modes(at),
        ),
        others.length > 0 && chips(_("Given instead of"), at.at("replaces"), others),
      ),
    ];
  };
  const make = (stem, title, rest) => () => {
    nameAwardsOnArtwork(draft);
    return { id: unusedName(stem, idsInUse(draft)), title, ...rest };
  };
  const adders = [
    [_("Award"), make("award", inEveryLanguage("Award %(number)s", { number: awards.length + 1 }), { points: 50 })],
    [_("Operator's diploma"), make("operator", inEveryLanguage("Operator's diploma"), { for: "operators", contacts: 100 })],
  ];
  const removed = ({ id }) => {
    for (const award of awards.filter((award) => award.replaces?.includes(id)))
      award.replaces = award.replaces.filter((other) => other !== id);
  };
  return card(
    _("Awards"),
    rows(draft.place.at("awards"), draw, adders, { ordered: true, atLeast: 1, removed }),
  );
}
