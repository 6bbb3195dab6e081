// Carries edits over from the value that the page saw to the one that the site has now.
import { isTable, same } from "./basics.js";
import { pointer } from "./patches.js";

const haveIds = (list) => list.every((row) => isTable(row) && row.id);
const byIds = (list) => Object.fromEntries(list.map((row) => [row.id, row]));
const orderOf = (table) => Object.keys(table ?? {}).join();

// Where both changed one value, mine is given, and `onConflict` gets that value's pointer and theirs.
export function mergedEdits(seen, mine, theirs, onConflict, path = "") {
  // The order of regions matters, so they are one value.
  const isWhole = path === "/regions";
  const agree = (one, other) => same(one, other) && (!isWhole || orderOf(one) === orderOf(other));
  const [isMineOld, isTheirsOld] = [agree(mine, seen), agree(theirs, seen)];
  if (isTable(mine) && isTable(theirs) && !isWhole) {
    const inner = (key) => [key, mergedEdits(seen?.[key], mine[key], theirs[key], onConflict, pointer(path, key))];
    const entries = Object.keys({ ...theirs, ...mine }).map(inner);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  if (isMineOld) return structuredClone(theirs);
  if (isTheirsOld || agree(mine, theirs)) return mine;
  const lists = [seen, mine, theirs];
  if (lists.every(Array.isArray)) {
    if (path.startsWith("/stations/")) {
      const kept = theirs.filter((call) => mine.includes(call) || !seen.includes(call));
      return [...new Set([...kept, ...mine.filter((call) => !seen.includes(call))])];
    }
    const rows = lists.every(haveIds) ? pairedByIds(seen, mine, theirs) : pairedByPlaces(seen, mine, theirs);
    if (rows) return rows.map(([old, own, other], at) => mergedEdits(old, own, other, onConflict, pointer(path, at)));
  }
  onConflict(path, theirs);
  return mine;
}

// A row that one side removed and the other changed makes the whole list a conflict.
function pairedByIds(...lists) {
  const [seen, mine, theirs] = lists.map(byIds);
  const ids = Object.keys(orderOf(mine) === orderOf(seen) ? { ...theirs, ...mine } : { ...mine, ...theirs });
  const isRemoved = (id) => seen[id] && !(mine[id] && theirs[id]);
  if (ids.some((id) => isRemoved(id) && !same(seen[id], mine[id] ?? theirs[id]))) return undefined;
  return ids.filter((id) => !isRemoved(id)).map((id) => [seen[id], mine[id], theirs[id]]);
}

// Rows without an id are known by their place, as long as only their `value` or no more than one row has changed.
function pairedByPlaces(seen, mine, theirs) {
  const isInPlace = (list) => {
    if (list.length !== seen.length || !list.every(isTable)) return false;
    return list.filter((row, at) => !same({ ...row, value: 0 }, { ...seen[at], value: 0 })).length <= 1;
  };
  return [mine, theirs].every(isInPlace) ? seen.map((row, at) => [row, mine[at], theirs[at]]) : undefined;
}
