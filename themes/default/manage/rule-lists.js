// Controls for the lists in rules: the values of a contact, the classes of hunters, and what is typed.
import { _, el, hint, listOf, site, textIn } from "./basics.js";
import { alike, CALLSIGN, chips, field, line, named } from "./controls.js";
import { editorOf } from "./fields.js";

// By the names and plurals of site_builder/config/contact_values.py.
export const VALUE_NAMES = {
  station: _("station"),
  operator: _("operator"),
  day: _("day"),
  band: _("band"),
  mode: _("mode"),
  mode_group: _("kind of mode (CW, phone, digital)"),
  month: _("month"),
  year: _("year"),
  reference: _("reference"),
  prefix: _("prefix"),
  group: _("group of stations"),
};
export const COUNTED_NAMES = {
  stations: _("Stations"),
  operators: _("Operators"),
  days: _("Days"),
  bands: _("Bands"),
  modes: _("Modes"),
  mode_groups: _("Kinds of mode"),
  months: _("Months"),
  years: _("Years"),
  references: _("References"),
  prefixes: _("Prefixes"),
  groups: _("Groups of stations"),
  contacts: _("Contacts"),
};
const USUAL_VALUES = {
  repeat: ["day", "band", "mode", "mode_group", "reference"],
  per: ["station", "day", "band", "mode", "mode_group", "reference"],
  endorsements: ["band", "mode", "mode_group"],
};

const offeredValues = ({ rules }, use, chosen) =>
  site.choices[use].filter((value) => rules.references || !/^references?$/.test(value) || alike(value, chosen));

export function valueChips(draft, use, label, place, settings = {}) {
  const others = offeredValues(draft, use);
  const inView = others.filter((value) => USUAL_VALUES[use].includes(value));
  const nameOf = (value) => VALUE_NAMES[value.toLowerCase()] ?? value;
  return chips(label, place, named(inView, VALUE_NAMES), { ...settings, others, nameOf });
}

export const countedOptions = (draft, use, place) => named(offeredValues(draft, use, place.get()), COUNTED_NAMES);

// Names an entry of a list. `titleOf` gives the title of a group or class.
function entryName(entry, titleOf) {
  const name = entry.replace(/^!\s*/, "");
  const title = textIn(titleOf(name)) || name;
  return name === entry ? title : _("except %(name)s", { name: title });
}
export const stationsEntryName = ({ rules }, entry) => entryName(entry, (name) => rules.groups?.[name]);
export const classEntryName = ({ rules }, entry) => entryName(entry, (name) => rules.classes?.[name]?.title);
export const leavingOut = (names) => names.map((name) => `!${name}`);

export function classChips(draft, place) {
  const [keys, nameOf] = [Object.keys(draft.rules.classes ?? {}), (entry) => classEntryName(draft, entry)];
  const options = keys.map((key) => [key, nameOf(key)]);
  return (keys.length > 0 || place.get()) && chips(_("Hunter's class"), place, options, { others: leavingOut(keys), nameOf });
}

// The builder reads the patterns, so the page only parts the words.
export const typedEntries = (text) => text?.toUpperCase().replace(/!\s+/g, "!").match(/[^\s,;]+/g) ?? undefined;
export const SIGNS_TEXT = _("In a pattern, ? is a letter, # a digit and * any text. An entry that begins with ! leaves out.");

// `ifEmpty` is [] for a list that must not be left out.
/** @type {(label: string, place: any, settings?: { ifEmpty?: [], isLong?: boolean } & Table) => HTMLElement} */
export function typedList(label, place, { ifEmpty, isLong, ...attributes } = {}) {
  const value = listOf(place.get()).join(" ");
  const set = (text) => place.set(typedEntries(text) ?? ifEmpty);
  const area = () => el("textarea", { rows: 3, value, oninput: ({ target }) => set(target.value), ...CALLSIGN });
  const control = isLong
    ? editorOf(place, field(label, area()))
    : line(label, { ...place, get: () => value, set }, { ...CALLSIGN, ...attributes });
  if (!value.includes("…")) return control;
  return el("div", {}, control, hint(_("An entry like …1 stands for a hidden callsign. Leave it there to keep that callsign.")));
}
