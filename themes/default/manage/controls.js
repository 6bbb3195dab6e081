// Form controls. Each shows the value at one Place and writes to it.
import { _, button, el, firstLanguage, isTable, listOf, reader, same, side, site, textIn } from "./basics.js";
import { Place } from "./drafts.js";
import { editorOf } from "./fields.js";
import { pastedStations } from "./pasted-stations.js";
import { redraw } from "./screen.js";

/** @typedef {{ get(): any, set(value: any): void }} Value */
/** @typedef {{ question: string, read(text: string): string[] }} Typing */
/** @typedef {{ others?: string[], nameOf?(value: string): string, typed?: Typing, usual?: string[], note?: string }} ChipSettings */
/** @typedef {{ ordered?: boolean, atLeast?: number, first?: boolean, removed?(row: Table): boolean | void }} RowSettings */

export const field = (label, control) => el("label", { class: "field" }, el("span", {}, label), control);
export const group = (legend, ...children) => el("fieldset", {}, el("legend", {}, legend), children);

// Stays open when the view is drawn again.
export const opened = new Set();
export function more(label, key, isOpen, ...children) {
  const ontoggle = ({ target }) => (target.open ? opened.add(key) : opened.delete(key));
  return el("details", { open: Boolean(isOpen) || opened.has(key), ontoggle }, el("summary", {}, label), children);
}

export function line(label, place, attributes = {}) {
  const oninput = ({ target }) => place.set(target.value.trim() || undefined);
  return editorOf(place, field(label, el("input", { value: place.get(), oninput, ...attributes })));
}

export const CALLSIGN = { class: "call", autocapitalize: "characters", autocomplete: "off", spellcheck: "false" };
export const callsign = (label, place, attributes) =>
  line(
    label,
    { ...place, get: () => place.get(), set: (value) => place.set(value?.toUpperCase()) },
    { ...CALLSIGN, ...attributes },
  );

// Stands for what the browser cannot read, so that the builder names it and the key is not silently dropped.
export const UNREADABLE = "?";

export function number(label, place, attributes = {}) {
  const oninput = ({ target }) =>
    place.set(target.validity.badInput ? UNREADABLE : target.value === "" ? undefined : target.valueAsNumber);
  const input = el("input", { type: "number", min: 0, step: "any", value: place.get(), oninput, ...attributes });
  return editorOf(place, field(label, input));
}

export const tick = (label, checked, change, attributes = {}) =>
  el(
    "label",
    { class: "tick" },
    el("input", { type: "checkbox", checked, onchange: ({ target }) => change(target.checked), ...attributes }),
    label,
  );

// A key that has its usual value is left out of the file, unless the file had it.
export function toggle(label, place, usual) {
  const given = place.get();
  const change = (on) => place.set(on === usual && given !== usual ? undefined : on);
  return editorOf(place, tick(label, given ?? usual, change));
}

export const alike = (one, other) => String(one).toLowerCase() === String(other).toLowerCase();
export const named = (values, names = {}) => values.map((value) => [value, names[value] ?? value]);

// `options` are pairs of a value and its name. The value "" leaves the key out.
/** @type {(label: string, place: Value, options: any[][], settings?: { then?(): void } & Table) => HTMLElement} */
export function choice(label, place, options, { then, ...attributes } = {}) {
  const now = place.get() ?? "";
  const all = now === "" || options.some(([value]) => alike(value, now)) ? options : [...options, [now, String(now)]];
  const onchange = ({ target }) => {
    place.set(all[target.selectedIndex][0] || undefined);
    then?.();
  };
  const items = all.map(([value, name]) => el("option", { value: String(value), selected: alike(value, now) }, name));
  return editorOf(place, field(label, el("select", { onchange, ...attributes }, items)));
}

// A list, as boxes to tick. `others` wait in a menu, and with `typed` it takes any other text too.
// With `usual`, an empty list is a value of its own.
/** @type {(label: string, place: Value, options: any[][], settings?: ChipSettings) => HTMLElement} */
export function chips(label, place, options, { others = [], nameOf = String, typed, usual, note } = {}) {
  const given = place.get();
  const chosen = () => listOf(place.get() ?? usual);
  const has = (value) => chosen().some((other) => alike(other, value));
  const put = (values) =>
    place.set(given === undefined && same(values, usual) ? undefined : values.length || usual ? values : undefined);
  const rare = chosen().filter((value) => !options.some(([other]) => alike(other, value)));
  const boxes = [...options, ...rare.map((value) => [value, nameOf(value)])].map(([value, name]) =>
    tick(name, has(value), (on) => put(on ? [...chosen(), value] : chosen().filter((other) => !alike(other, value)))),
  );
  const rest = others.filter((value) => !has(value) && !options.some(([other]) => other === value));
  const onchange = ({ target }) => {
    const typedIn = (answer) => (answer?.trim() ? typed.read(answer) : []);
    const added = target.selectedIndex > rest.length ? typedIn(prompt(typed.question)) : [target.value];
    if (added.length) put([...chosen(), ...added.filter((value) => !has(value))]);
    redraw();
  };
  const menu = el(
    "select",
    { "aria-label": `${label}: ${_("Other…")}`, onchange },
    el("option", {}, _("Other…")),
    rest.map((value) => el("option", { value }, nameOf(value))),
    typed && el("option", {}, _("Type it…")),
  );
  const all = el("div", { class: "chips" }, boxes, (rest.length > 0 || typed) && menu);
  return editorOf(place, group(label, all, note && el("small", {}, note)));
}

// One control for each of the site's languages.
export function perLanguage(label, key, control) {
  if (site.languages.length === 1) return control(site.languages[0], label);
  const controls = site.languages.map((language) => control(language, `${label} (${language.name})`));
  if (controls.length < 4) return side(controls);
  return el("div", {}, side(controls.slice(0, 2)), more(_("Other languages"), key, false, side(controls.slice(2))));
}

/** @type {(label: string, place: Value & { keys: any[] }, settings?: { required?: boolean }) => HTMLElement} */
export function words(label, place, { required } = {}) {
  const given = place.get();
  const texts = isTable(given) ? { ...given } : { [firstLanguage]: given };
  const write = (code, text) => {
    texts[code] = text;
    const entries = Object.entries(texts).filter(([, text]) => text);
    const isOne = entries.length === 1 && entries[0][0] === firstLanguage && !isTable(given);
    place.set(isOne ? entries[0][1] : entries.length ? Object.fromEntries(entries) : undefined);
  };
  const inLanguage = ({ code }, name) =>
    line(
      name,
      { ...place, keys: [...place.keys, code], get: () => texts[code], set: (text) => write(code, text) },
      { lang: code, required: required && code === reader.code },
    );
  return perLanguage(label, place.keys.join(), inLanguage);
}

// A day and, if wanted, a time of day. An offset from UTC in the file stays.
/** @type {(label: string, place: Value, settings?: { required?: boolean, needsTime?: boolean }) => HTMLElement} */
export function moment(label, place, { required, needsTime } = {}) {
  const [, day, time, offset] = /^([^T ]{0,10})[T ]?(\d\d:\d\d)?[:.\d]*(.*)$/.exec(place.get() ?? "");
  // A time without its day must not become no limit at all.
  const lacksDay = () => days.validity.badInput || (!days.value && clock.value !== "");
  const askForDay = () => days.setCustomValidity(lacksDay() ? _("Give the date too.") : "");
  const oninput = () => {
    askForDay();
    const hour = clock.validity.badInput ? `T${UNREADABLE}` : clock.value && `T${clock.value}:00${offset}`;
    place.set((lacksDay() ? UNREADABLE : days.value) + hour || undefined);
  };
  // No input event follows when the last part of a half-deleted date goes, nor for half a time.
  const onblur = () => (place.get()?.includes(UNREADABLE) || clock.validity.badInput) && oninput();
  const days = el("input", {
    type: "date",
    value: day,
    "aria-label": label,
    required,
    max: "2199-12-31",
    oninput,
    onblur,
  });
  const clock = el("input", {
    type: "time",
    value: time,
    "aria-label": `${label}: ${_("time of day")}`,
    required: needsTime,
    oninput,
    onblur,
  });
  askForDay();
  return editorOf(place, group(label, el("div", { class: "moment" }, days, clock, offset.replace(UNREADABLE, ""))));
}

export function colour(label, place, usual) {
  const digits = (place.get() ?? usual).trim().replace("#", "");
  const value = `#${digits.length === 3 ? digits.replace(/./g, "$&$&") : digits}`;
  const oninput = ({ target }) => place.set(target.value);
  return editorOf(place, field(label, el("input", { type: "color", value, oninput })));
}

export function byRegion({ regions }, label, place) {
  const value = place.get();
  const change = (on) => {
    const now = place.get();
    place.set(on ? Object.fromEntries(regions.map(([region]) => [region, now ?? 1])) : Object.values(now)[0]);
    redraw();
  };
  const keyOf = (region) => Object.keys(value).find((key) => alike(key, region)) ?? region;
  // A number for a region that is gone stays in sight, so that it can be emptied.
  const gone = isTable(value) ? Object.keys(value).filter((key) => !regions.some(([region]) => alike(key, region))) : [];
  const inputs = isTable(value)
    ? [...regions, ...named(gone)].map(([region, name]) => number(`${label}: ${name}`, place.at(keyOf(region))))
    : number(label, place);
  return el(
    "div",
    {},
    side(inputs),
    regions.length > 1 && tick(_("Different for each region"), isTable(value), change),
  );
}

// A list of tables. `adders` are pairs of a button's label and a function that gives a new row.
// A row stays if `removed` gives false.
/** @type {(place: Place, draw: (at: Place, row: Table) => any, adders: any[][], settings?: RowSettings) => any} */
export function rows(place, draw, adders, { ordered, atLeast = 0, first, removed } = {}) {
  const list = place.get() ?? [];
  const put = (changed) => {
    place.set(changed.length ? changed : undefined);
    redraw();
  };
  const remove = (index) => {
    if (removed?.(list[index]) !== false) put(list.filter((row, at) => at !== index));
  };
  const raise = (index) => put([...list.slice(0, index - 1), list[index], list[index - 1], ...list.slice(index + 1)]);
  const items = list.map((row, index) =>
    el(
      "li",
      {},
      draw(place.at(index), row),
      el(
        "p",
        { class: "row-actions" },
        ordered && index > 0 && button(_("Move up"), () => raise(index), { class: "link" }),
        list.length > atLeast && button(_("Remove"), () => remove(index), { class: "link" }),
      ),
    ),
  );
  const add = (/** @type {any[]} */ [label, make]) => button(`+ ${label}`, () => put(first ? [make(), ...list] : [...list, make()]));
  return el(
    "div",
    {},
    items.length > 0 && el("ol", { class: "rows" }, items),
    el("p", { class: "adders" }, adders.map(add)),
  );
}

// Pasted lists come with much between the callsigns. What is taken and what is left out are both shown.
export function stationList(label, place, attributes = {}) {
  const found = el("div", { role: "status" });
  const listed = listOf(place.get());
  const noteAt = (call) => new Place(place.root, ["station_notes", call]);
  const notesBefore = { ...place.root.station_notes };
  let notes = {};
  const show = ({ calls, leftOut }) => {
    const noteOf = (call) => textIn(noteAt(call).get());
    const station = (call) => el("li", {}, el("b", {}, call), noteOf(call) && ` ${noteOf(call)}`);
    const counts = [
      _("Stations: %(count)s.", { count: calls.length }),
      leftOut.length ? _("Left out: %(words)s.", { words: leftOut.join(", ") }) : "",
    ];
    found.replaceChildren(el("ul", { class: "found" }, calls.map(station)), el("small", {}, counts.join(" ")));
    area.setCustomValidity(area.required && !calls.length ? _("Give at least one callsign.") : "");
  };
  const oninput = () => {
    const read = pastedStations(area.value, listed);
    for (const call of Object.keys({ ...notes, ...read.notes })) noteAt(call).set(read.notes[call] ?? notesBefore[call]);
    notes = read.notes;
    place.set(read.calls);
    show(read);
  };
  const area = el("textarea", { rows: 3, value: listed.join(" "), oninput, ...CALLSIGN, ...attributes });
  show({ calls: listed, leftOut: [] });
  return el("div", {}, editorOf(place, field(label, area)), found);
}

// `chosen` gets the file and its loaded image.
export function pictureButton(label, chosen, look = "quiet") {
  const fault = el("span", { role: "alert", class: "fault" });
  const onchange = async ({ target }) => {
    const [file] = target.files;
    if (!file) return;
    const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
    const isRead =
      /^image\/(jpeg|png|webp)$/.test(file.type) &&
      (await image.decode().then(
        () => true,
        () => false,
      ));
    target.value = "";
    fault.textContent = isRead ? "" : _("This file cannot be used. Save the picture as a JPEG or PNG file.");
    if (isRead) chosen(file, image);
  };
  const input = el("input", { type: "file", accept: "image/jpeg,image/png,image/webp", onchange });
  return [el("label", { class: `button file ${look}` }, label, input), fault];
}
