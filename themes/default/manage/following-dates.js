// Moves the dates that came from an event's last day together with it.
import { daysAfter, daysBetween } from "./basics.js";

// The days from the end to the closing day, and to the diplomas of an event with one level or with several.
export const USUAL_WAITS = { logs: 14, diplomas: 1, levels: 8 };
const DATES_AFTER_END = [
  { keys: ["results", "final"], usual: [USUAL_WAITS.logs] },
  { keys: ["diplomas", "from"], usual: [USUAL_WAITS.diplomas, USUAL_WAITS.levels] },
  { keys: ["diplomas", "until"], usual: [] },
  { keys: ["swl", "deadline"], usual: [] },
];
// A year that is still being typed is no date.
const wholeDay = (moment) => /^(19|2[01])\d\d-\d\d-\d\d/.exec(moment ?? "")?.[0];

// Gives the keys of the dates that make no sense without a last day. One that lies before it has its own reason.
/** @param {{ rules: Table, lastEnd?: string }} draft */
export function datesFromTheEnd({ rules, lastEnd }) {
  const end = wholeDay(rules.end) ?? lastEnd;
  return DATES_AFTER_END.map(({ keys }) => keys).filter(
    ([table, key]) => rules[table]?.[key] && (key === "final" || !(wholeDay(rules[table][key]) < end)),
  );
}

// Gives the keys of the dates that moved. One that was typed stays, as does an unusual one of a saved event.
export function setLastDay(draft, end) {
  const [first, before, after] = [draft.event.rules.end, draft.lastEnd ?? draft.rules.end, end].map(wholeDay);
  draft.lastEnd = after ?? before;
  const following = DATES_AFTER_END.filter(({ keys: [table, key], usual }) => {
    const [given, now] = [draft.event.rules, draft.rules].map((rules) => wholeDay(rules[table]?.[key]));
    if (!first || !before || !after || !given || !now) return false;
    const wait = daysBetween(first, given);
    return wait === daysBetween(before, now) && (draft.isNew ? wait >= 0 : usual.includes(wait));
  });
  for (const { keys } of following) {
    const place = draft.place.at(...keys);
    place.set(daysAfter(wholeDay(place.get()), daysBetween(before, after)) + place.get().slice(10));
  }
  draft.place.at("end").set(end ?? "");
  return following.map(({ keys }) => keys);
}
