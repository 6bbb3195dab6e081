// Keeps the rules right when a group, a class or an award that they name is renamed or removed.
import { _, listOf, textIn } from "./basics.js";

const TABLES_OF_ROWS = ["points", "factors", "bonuses", "limits", "caps", "multiplier", "claims"];
const needsWithin = (needs) => listOf(needs).flatMap((need) => [need, ...needsWithin(need.any)]);

// Every list that can name something of a kind, which is "stations", "classes" or "awards".
// A list that `narrows` its rule would stand for everything if it took nothing in.
function listsNaming(rules, kind) {
  const inRows = TABLES_OF_ROWS.flatMap((table) =>
    listOf(rules[table]).map((holder) => ({ holder, key: kind, narrows: true, table })),
  );
  const inAwards = rules.awards.flatMap((award) => {
    const needs = needsWithin(award.needs);
    const ofLetters = ({ letters }) =>
      typeof letters === "object" ? Object.keys(letters).map((key) => ({ holder: letters, key, narrows: true })) : [];
    return [
      ...[award, ...needs].map((holder) => ({ holder, key: kind, narrows: true })),
      ...(kind === "awards" ? [{ holder: award, key: "replaces" }] : []),
      ...(kind === "stations" ? needs.flatMap((need) => [{ holder: need, key: "jokers" }, ...ofLetters(need)]) : []),
    ].map((list) => ({ ...list, award }));
  });
  return /** @type {Table[]} */ ([...inRows, ...inAwards]).filter(({ holder, key }) => holder[key] !== undefined);
}

const isLeftOut = (entry) => entry.trim().startsWith("!");
// Only classes are named in any letter case.
function entryNames(entry, kind, name) {
  const bare = entry.replace(/^\s*!\s*/, "");
  return kind === "classes" ? bare.trim().toLowerCase() === name.toLowerCase() : bare === name;
}

export function renameInRules(rules, kind, old, name) {
  for (const { holder, key } of listsNaming(rules, kind)) {
    const renamed = (entry) => (entryNames(entry, kind, old) ? (isLeftOut(entry) ? "!" : "") + name : entry);
    if (listOf(holder[key]).some((entry) => entryNames(entry, kind, old))) holder[key] = listOf(holder[key]).map(renamed);
  }
}

// Gives the awards that cannot do without a name, the rows that are only for it, and a function that takes it out.
export function planRemoval(rules, kind, name) {
  const isPartOfList = (key) => key === kind || key === "at_least";
  const lists = listsNaming(rules, kind).flatMap((list) => {
    const entries = listOf(list.holder[list.key]);
    const rest = entries.filter((entry) => !entryNames(entry, kind, name));
    const isOnlyForIt = list.narrows && !entries.every(isLeftOut) && rest.every(isLeftOut);
    // A need of all stations but these has nothing left to stand on.
    const isEmptied = list.narrows && !rest.length && list.award && Object.keys(list.holder).every(isPartOfList);
    return rest.length < entries.length ? [/** @type {Table} */ ({ ...list, rest, isOnlyForIt: isOnlyForIt || isEmptied })] : [];
  });
  const carryOut = () => {
    for (const { holder, key, rest, isOnlyForIt, table } of lists) {
      const others = isOnlyForIt && listOf(rules[table]).filter((row) => row !== holder);
      if (isOnlyForIt && others.length) rules[table] = others;
      else if (isOnlyForIt) delete rules[table];
      else if (rest.length) holder[key] = rest;
      else delete holder[key];
    }
  };
  const lost = lists.filter(({ isOnlyForIt }) => isOnlyForIt);
  return { awards: [...new Set(lost.map(({ award }) => award).filter(Boolean))], rows: lost.filter(({ table }) => table), carryOut };
}

// Says whether the name is out of the rules. An award is never opened to everyone by the way.
export function removeFromRules(rules, kind, name, title) {
  const { awards, rows, carryOut } = planRemoval(rules, kind, name);
  const facts = { name: textIn(title) || name, count: rows.length, awards: awards.map((award) => textIn(award.title) || award.id).join(", ") };
  if (awards.length) {
    alert(_("These awards depend on “%(name)s”: %(awards)s. Change or remove them first.", facts));
    return false;
  }
  if (rows.length && !confirm(_("The rules that are only for “%(name)s” will be removed too: %(count)s. Go on?", facts))) return false;
  carryOut();
  return true;
}
