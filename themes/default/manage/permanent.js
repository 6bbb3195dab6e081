// An event with no last day. Only the tick leaves `end` out: an emptied field gives "", which is refused.
import { _, hint, textIn } from "./basics.js";
import { tick } from "./controls.js";
import { drafts } from "./drafts.js";
import { unfinishedChecks } from "./entries.js";
import { datesFromTheEnd } from "./following-dates.js";
import { mergedEdits } from "./merging.js";
import { planRemoval } from "./named-in-rules.js";
import { redraw } from "./screen.js";

export const isPermanent = ({ rules }) => rules.end === undefined;

function dropTheEnd(draft) {
  const { rules, place } = draft;
  const before = structuredClone(rules);
  for (const keys of [...datesFromTheEnd(draft), ["end"]]) place.at(...keys).set(undefined);
  for (const table of ["results", "diplomas"]) if (rules[table] && !Object.keys(rules[table]).length) delete rules[table];
  // Without its `top`, such an award would go to everyone. One that cannot go stays, and the builder names it.
  for (const award of rules.awards.filter(({ top }) => top)) {
    const { awards, carryOut } = planRemoval(rules, "awards", award.id);
    if (awards.length || rules.awards.length === 1) continue;
    carryOut();
    rules.awards = rules.awards.filter((other) => other !== award);
  }
  draft.ending = { before, after: structuredClone(rules) };
}

// What went with the last day comes back with it, and the edits made since then stay.
function restoreTheEnd(draft) {
  const { before, after } = draft.ending ?? {};
  if (before) draft.rules = draft.place.root = mergedEdits(after, draft.rules, before, () => {});
  draft.ending = undefined;
  draft.place.at("end").set(draft.rules.end ?? "");
}

export function setPermanent(draft, on) {
  if (on !== isPermanent(draft)) (on ? dropTheEnd : restoreTheEnd)(draft);
}

// The fields above the tick come and go, so the focus cannot keep its place by itself.
export function permanentTick(isOn, change) {
  const changed = (on) => {
    change(on);
    redraw();
    document.getElementById("permanent").focus();
  };
  return tick(_("No last day: this is a permanent award"), isOn, changed, { id: "permanent" });
}

export const permanentHint = () =>
  hint(_("A permanent award takes logs for ever. Tell the activators that all their contacts since the first day become public."));

// `names` are those of the dates, by their keys.
export function goneWithTheEnd({ ending }, names) {
  if (!ending) return "";
  const { before, after } = ending;
  const dates = datesFromTheEnd({ rules: before }).filter(([table, key]) => after[table]?.[key] === undefined);
  const awards = before.awards.filter(({ id }) => !after.awards.some((award) => award.id === id));
  const gone = [...dates.map(([, key]) => names[key]), ...awards.map(({ id, title }) => textIn(title) || id)];
  return gone.length ? _("These went away with the last day: %(names)s.", { names: gone.join("; ") }) : "";
}

unfinishedChecks.push(() =>
  [...drafts.events.values()]
    .filter(({ rules }) => rules.end === "")
    .map(({ id, title }) => ({
      place: "",
      path: `events/${id}/event.toml`,
      pointer: "/end",
      label: `${title} › ${_("Last day")}`,
      cause: _("the date is missing"),
      fix: _("fill it in, or tick “No last day”"),
    })),
);
