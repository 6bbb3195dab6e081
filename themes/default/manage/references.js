// The form for references, which say where a station was.
import { _, el, firstLanguage, hint, isTable, site } from "./basics.js";
import { alike, chips, field, more, named, perLanguage, tick, words } from "./controls.js";
import { editorOf } from "./fields.js";
import { SIGNS_TEXT, typedList } from "./rule-lists.js";
import { redraw } from "./screen.js";

const OTHER_LOG_FIELDS = ["COMMENT", "NOTES", "QSLMSG", "MY_GRIDSQUARE", "MY_CNTY", "MY_STATE"];
// By draft, so that a slip of the finger loses no list of names.
const switchedOff = new WeakMap();

// Each line has a key and then its text. A key that comes twice keeps both texts, so that neither is dropped unseen.
function pairsInLines(text) {
  const pairs = new Map();
  for (const [, word, rest] of text.matchAll(/^[^\S\n]*([^\s,;:=]+)(?:[^\S\n]|[,;:=]|[–—-](?=\s))*(.*)$/gm)) {
    const key = word.toUpperCase();
    pairs.set(key, [...new Set([pairs.get(key), rest.trim()])].filter(Boolean).join(", "));
  }
  return pairs;
}

// `textOf` gives what a line shows of a value, and `withText` the value after its line has changed or gone.
function tableInLines(label, place, { textOf, withText, ...attributes }) {
  const shown = Object.entries(place.get() ?? {}).filter(([, value]) => textOf(value) !== undefined);
  const oninput = ({ target }) => {
    const [table, pairs] = [place.get() ?? {}, pairsInLines(target.value)];
    const added = [...pairs.keys()].filter((key) => !Object.keys(table).some((old) => alike(old, key)));
    const entries = [...Object.keys(table), ...added]
      .map((key) => [key, withText(table[key], pairs.get(key.toUpperCase()))])
      .filter(([, value]) => value !== undefined);
    place.set(entries.length ? Object.fromEntries(entries) : undefined);
  };
  const value = shown.map(([key, each]) => `${key} ${textOf(each).replace(/\s+/g, " ")}`).join("\n");
  return editorOf(place, field(label, el("textarea", { rows: 3, value, oninput, spellcheck: "false", ...attributes })));
}

function referenceNames(place) {
  const byLanguage = (name) => (isTable(name) ? name : { [firstLanguage]: name });
  return perLanguage(_("Names of the references"), place.keys.join(), ({ code }, label) => {
    const withText = (name, text) => {
      const entries = Object.entries({ ...byLanguage(name), [code]: text }).filter(([, each]) => each);
      const isOne = entries.length === 1 && entries[0][0] === firstLanguage && !isTable(name);
      return isOne ? entries[0][1] : entries.length ? Object.fromEntries(entries) : undefined;
    };
    return tableInLines(label, place, { textOf: (name) => byLanguage(name)[code], withText, lang: code });
  });
}

export const referenceBasics = (place, attributes = {}) => [
  typedList(_("What a reference looks like"), place.at("like"), { ifEmpty: [], placeholder: "ZS-###", ...attributes }),
  hint(`${_("ZS-### stands for ZS-007 and the like. Only the reference is stored, not the rest of its field.")} ${SIGNS_TEXT}`),
  words(_("What one is called, like Castle"), place.at("title")),
];

export function referencesForm(draft) {
  const place = draft.place.at("references");
  const usual = site.choices.defaults.from;
  const setUsed = (on) => {
    if (!on) switchedOff.set(draft, place.get());
    place.set(on ? (switchedOff.get(draft) ?? { like: [] }) : undefined);
    redraw();
  };
  const typed = { question: _("Name of a field or of a table's column"), read: (text) => [text.trim().toUpperCase()] };
  return more(
    _("Castles, parks and other references"),
    `${draft.id}references`,
    place.get(),
    editorOf(place, tick(_("The rules go by where a station was"), Boolean(place.get()), setUsed)),
    place.get() && [
      referenceBasics(place),
      chips(_("Fields of the log that name it"), place.at("from"), named(usual), { usual, others: OTHER_LOG_FIELDS, typed }),
      tableInLines(_("A station's reference, if its log names none"), place.at("stations"), {
        textOf: String,
        withText: (old, text) => (alike(old, text) ? old : text?.toUpperCase()),
      }),
      hint(_("Write one on each line, like: %(example)s", { example: "SP5ZZB ZS-007" })),
      hint(_("For a station that has no reference, write: %(example)s", { example: "SP5ZZC none" })),
      referenceNames(place.at("names")),
      hint(_("Write one on each line, like: %(example)s", { example: "ZS-007 Wawel" })),
    ],
  );
}
