// Finds the earlier event's year in the texts of its copy.
import { _, isTable, listOf, site } from "./basics.js";

// The years of an event that are not those of its copy.
export function pastYears(old, ...days) {
  const years = new Set(old.days.map((day) => day.slice(0, 4)));
  return [...years].filter((year) => !days.some((day) => day?.startsWith(year)));
}

export const yearPattern = (years) => new RegExp(`(?<!\\d)(?:${years.join("|") || "(?!)"})(?!\\d)`);

function textsOfCopy(draft) {
  const { rules } = draft;
  const inLanguage = (label, code) =>
    site.languages.length > 1 ? `${label} (${site.languages.find((each) => each.code === code)?.name ?? code})` : label;
  const inRules = (label, pointer, text) =>
    (isTable(text) ? Object.entries(text) : listOf(text).map((one) => ["", one])).map(([code, one]) => ({
      file: "event.toml",
      pointer: code ? `${pointer}/${code}` : pointer,
      label: code ? inLanguage(label, code) : label,
      text: one,
    }));
  const onArtwork = (look, pointer) =>
    ["texts", "fields"].flatMap((key) =>
      Object.entries(look?.[key] ?? {}).flatMap(([at, spot]) =>
        inRules(`${_("Diploma")} › ${_("Text")}`, `${pointer}/${key}/${at}/text`, spot.text),
      ),
    );
  return [
    ...inRules(_("Title"), "/title", rules.title),
    ...inRules(_("In one sentence"), "/summary", rules.summary),
    ...draft.event.stories.map(({ name, page, language, text }) => ({
      file: name,
      pointer: "",
      label: inLanguage(page === "about" ? _("Story") : _("Your own rules, such as fees and prizes"), language),
      // A picture's name is not read by anyone.
      text: (draft.stories[name] ?? text ?? "").replace(/(!\[[^\]]*\])\([^)]*\)/g, "$1"),
    })),
    ...rules.awards.flatMap((award, at) => [
      ...inRules(`${_("Award")} ${at + 1} › ${_("Title")}`, `/awards/${at}/title`, award.title),
      ...onArtwork(award, `/awards/${at}`),
    ]),
    ...onArtwork(rules.diplomas, "/diplomas"),
  ];
}

/** @returns {Problem[]} */
export function oldYearProblems(draft) {
  const old = site.events.find(({ id }) => id === draft.like?.like);
  if (!old) return [];
  const pattern = yearPattern(pastYears(old, draft.rules.start, draft.rules.end));
  return textsOfCopy(draft)
    .filter(({ text }) => pattern.test(text))
    .map(({ file, pointer, label, text }) => ({
      place: "",
      path: `events/${draft.id}/${file}`,
      pointer,
      label,
      cause: _("this still says %(year)s", { year: pattern.exec(text)[0] }),
      fix: _("correct it, unless you mean that year"),
    }));
}
