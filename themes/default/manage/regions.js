// The form for the regions of the site, or of one event.
import { _, button, card, el, hint, listOf, reader, site, unusedName } from "./basics.js";
import { chips, field, more, tick, words } from "./controls.js";
import { drafts } from "./drafts.js";
import { editorOf } from "./fields.js";
import { nameOfRegion, savedRegions } from "./region-names.js";
import { SIGNS_TEXT, typedList } from "./rule-lists.js";
import { redraw } from "./screen.js";

const regionsOfSite = () => drafts.settings.regions ?? site.usualRegions;
const takesTheRest = (region) => Object.keys(region).every((key) => key === "title");

function countryList(place) {
  const chosen = listOf(place.get());
  const names = new Map(reader.countries);
  const put = (numbers) => (place.set(numbers.length ? numbers : undefined), redraw());
  const others = reader.countries
    .filter(([dxcc]) => !chosen.includes(dxcc))
    .sort((one, other) => one[1].localeCompare(other[1], reader.code));
  const menu = el(
    "select",
    { onchange: ({ target }) => put([...chosen, Number(target.value)]) },
    [["", ""], ...others].map(([value, name]) => el("option", { value }, name)),
  );
  const box = (dxcc) => tick(names.get(dxcc) ?? `DXCC ${dxcc}`, true, () => put(chosen.filter((other) => other !== dxcc)));
  return editorOf(place, el("div", {}, field(_("Add a country"), menu), el("div", { class: "chips" }, chosen.map(box))));
}

function regionRows(place, names, foldKey) {
  const entries = Object.entries(place.get());
  const put = (changed) => (place.set(Object.fromEntries(changed)), redraw());
  const raise = (at) => put([...entries.slice(0, at - 1), entries[at], entries[at - 1], ...entries.slice(at + 1)]);
  const draw = ([key, region], index) => {
    const at = place.at(key);
    const isNew = !new Map(names).has(key);
    const actions = [
      index > 0 && button(_("Move up"), () => raise(index), { class: "link" }),
      entries.length > 1 && button(_("Remove"), () => put(entries.filter(([other]) => other !== key)), { class: "link" }),
    ];
    const fields = more(
      nameOfRegion(key, region, names),
      foldKey + key,
      isNew,
      words(_("Title"), at.at("title")),
      countryList(at.at("dxcc")),
      chips(_("Continents"), at.at("continents"), reader.continents),
      typedList(_("Callsigns that start with"), at.at("prefixes")),
      hint(SIGNS_TEXT),
      typedList(_("Single callsigns"), at.at("callsigns")),
    );
    return editorOf(at, el("li", {}, fields, el("p", { class: "row-actions" }, actions)));
  };
  // A region below the one that takes the rest would be empty.
  const add = () => {
    const last = takesTheRest(entries.at(-1)[1]) ? entries.length - 1 : entries.length;
    const key = unusedName("region", [...entries, ...names].map(([key]) => key));
    put([...entries.slice(0, last), [key, {}], ...entries.slice(last)]);
  };
  return [
    hint(_("A hunter is in the first region that fits. A region with nothing chosen takes everyone else.")),
    el("ol", { class: "rows" }, entries.map(draw)),
    el("p", { class: "adders" }, button(`+ ${_("Region")}`, add)),
  ];
}

// `place` is the key `regions` of the site or of an event, and `names` are the pairs of the last build.
function regionsCard(place, names, foldKey, ownLabel, inherited) {
  const isLocked = (place.get() ?? inherited) === true;
  const setOwn = (on) => (place.set(on ? structuredClone(inherited) : undefined), redraw());
  const content = isLocked
    ? hint(_("These regions name a hidden callsign, so this public page cannot edit them."))
    : [tick(ownLabel, Boolean(place.get()), setOwn), place.get() && regionRows(place, names, foldKey)];
  const now = isLocked ? names : Object.entries(place.get() ?? inherited).map(([key, region]) => [key, nameOfRegion(key, region, names)]);
  return card(_("Regions"), more(now.map(([, name]) => name).join(", "), foldKey, false, content));
}

export function siteRegionsForm(place) {
  return regionsCard(place.at("regions"), savedRegions(), "regions", _("Use other regions than the usual ones"), site.usualRegions);
}

export function eventRegionsForm({ id, place, event }) {
  return regionsCard(place.at("regions"), savedRegions(event), `${id}regions`, _("This event has its own regions"), regionsOfSite());
}
