// The modules of this folder are joined into assets/manage/page.js by site_builder/website/pages/scripts.py.
// The page scores and validates nothing: it only writes a change, which docs/reference/changes.md describes.
/* global organiserData */

export const site = organiserData;
const siteRoot = new URL("../..", /** @type {HTMLScriptElement} */ (document.currentScript).src);
export const reader = site.languages.find(({ code }) => code === document.documentElement.lang) ?? site.languages[0];
export const firstLanguage = site.languages[0].code;

// The build gives each warning in every language of the site.
for (const warning of [site, ...site.events].flatMap(({ warnings }) => warnings)) {
  Object.assign(warning, warning.words[reader.code]);
}

export const fileUrl = (path) => new URL(path, siteRoot).href;
export const eventUrl = (id, name = "index") => fileUrl(`${reader.code}/events/${id}/${name}.html`);

function phraseIn(language, english, values = {}) {
  return (language.phrases[english] ?? english).replace(/%\((\w+)\)s/g, (whole, name) => values[name]);
}
export const _ = (english, values) => phraseIn(reader, english, values);
// For words that go into the site's files.
export const inFirstLanguage = (english) => phraseIn(site.languages[0], english);
export function inEveryLanguage(english, values) {
  const texts = site.languages.map((language) => [language.code, phraseIn(language, english, values)]);
  return new Set(texts.map(([, text]) => text)).size > 1 ? Object.fromEntries(texts) : texts[0][1];
}

// An organiser's text is one string, or a table by language.
export function textIn(text, code = reader.code) {
  return isTable(text) ? (text[code] ?? text[firstLanguage] ?? Object.values(text)[0] ?? "") : (text ?? "");
}

export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
export const listOf = (value) => (value === undefined ? [] : [value].flat());

export function same(one, other) {
  if (typeof one !== "object" || typeof other !== "object") return one === other;
  const keys = Object.keys(one);
  const alike = Array.isArray(one) === Array.isArray(other) && keys.length === Object.keys(other).length;
  return alike && keys.every((key) => same(one[key], other[key]));
}

// Children that are strings become text, so nothing that anyone wrote is ever read as HTML.
export function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (name === "value" && element.localName === "textarea") element.value = value ?? "";
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}
/** @type {ElementMaker<HTMLElementTagNameMap>} */
export const el = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
/** @type {ElementMaker<SVGElementTagNameMap>} */
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (label, onclick, attributes = {}) =>
  el("button", { type: "button", class: "quiet", onclick, ...attributes }, label);
export const card = (title, ...children) => el("section", { class: "card" }, el("h2", {}, title), children);
export const hint = (text) => el("p", { class: "hint" }, text);
export const side = (...children) => el("div", { class: "side" }, children);

export function slug(text) {
  const plain = text.toLowerCase().replace(/ł/g, "l").replace(/ß/g, "ss").normalize("NFD").replace(/\p{M}/gu, "");
  return (plain.match(/[a-z0-9]+/g) ?? []).join("-").slice(0, 40).replace(/-$/, "");
}

// Some computers do not tell upper from lower case.
export function unusedName(stem, taken, ending = "") {
  const isTaken = (name) => taken.some((other) => other.toLowerCase() === name.toLowerCase());
  let name = stem + ending;
  for (let count = 2; isTaken(name); count++) name = `${stem}-${count}${ending}`;
  return name;
}

const DAY = 86400000;
export const daysBetween = (first, last) => Math.round((Date.parse(last) - Date.parse(first)) / DAY);
export const daysAfter = (day, days) => new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);

// A permanent award has no last day.
/** @param {string[]} days */
export function periodText([first, last]) {
  const format = new Intl.DateTimeFormat(reader.code === "en" ? "en-GB" : reader.code, {
    dateStyle: "long",
    timeZone: "UTC",
  });
  try {
    if (last === undefined) return _("From %(day)s, with no last day", { day: format.format(new Date(first)) });
    return format.formatRange(new Date(first), new Date(last));
  } catch {
    return ""; // a date is still being typed
  }
}
