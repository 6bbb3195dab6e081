// The steps of a JSON Patch that lead from one value to another.
import { isTable, same } from "./basics.js";

export const pointer = (path, key) => `${path}/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
export const isEmptyTable = (value) => isTable(value) && Object.values(value).every(isEmptyTable);
export const test = (path, value) => ({ op: "test", path, value: value ?? null });

// Every step is guarded by a test of what this page saw, so that it never overwrites something newer.
export function steps(before, after, path = "") {
  // The first region that fits wins, and an empty one takes the rest.
  if (path === "/regions" && after && Object.keys(before ?? {}).join() !== Object.keys(after).join()) {
    return [test(path, before), { op: "add", path, value: after }];
  }
  if (before === undefined && (after === undefined || isEmptyTable(after))) return [];
  if (before === undefined) return [test(path), { op: "add", path, value: after }];
  if (after === undefined) return [test(path, before), { op: "remove", path }];
  if (isTable(before) && isTable(after)) {
    return Object.keys({ ...before, ...after }).flatMap((key) => steps(before[key], after[key], pointer(path, key)));
  }
  if (same(before, after)) return [];
  if (keepsItsRows(before, after)) {
    return before.flatMap((row, index) => {
      const [here, inner] = [pointer(path, index), steps(row, after[index], pointer(path, index))];
      return inner.length ? [row.id ? test(`${here}/id`, row.id) : test(here, row), ...inner] : [];
    });
  }
  return [test(path, before), { op: "replace", path, value: after }];
}

function keepsItsRows(before, after) {
  const rows = Array.isArray(before) && Array.isArray(after) && [...before, ...after].every(isTable);
  const stays = (row, index) => same(row, before[index]) || !before.some((old) => same(old, row));
  return (
    rows &&
    before.length === after.length &&
    after.every((row, index) => row.id === before[index].id && stays(row, index))
  );
}
