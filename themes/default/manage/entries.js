// Lets any module put an entry of its own into the change, such as {"events/voyage": null}.
import { isTable, reader } from "./basics.js";
import { drafts } from "./drafts.js";
import { showUnsaved } from "./screen.js";

// By path. A value is plain data, and may hold a File at any depth.
/** @type {Map<string, any>} */
export const ownEntries = new Map();

// Each gives pairs of a TOML file's path and steps for it, whenever the change is put together.
/** @type {(() => any[][])[]} */
export const stepMakers = [];
// Each lists what is only half filled in. It is shown before the change is handed over.
/** @type {(() => Problem[])[]} */
export const unfinishedChecks = [];
// What is typed or asked but belongs to no event's draft. It is kept in the browser too.
/** @type {Table} */
export const begun = {};

// `undefined` takes the entry back. A list of steps for a TOML file follows the steps that the forms make.
export function setEntry(path, value) {
  if (value === undefined) ownEntries.delete(path);
  else ownEntries.set(path, value);
  showUnsaved();
}

// A File becomes what `convert` makes of it: {attached, bytes} for GitHub's form, or else {base64}.
async function withFilesConverted(value, convert) {
  if (value instanceof File) return convert(value);
  if (Array.isArray(value)) return Promise.all(value.map((inner) => withFilesConverted(inner, convert)));
  if (!isTable(value)) return value;
  return Object.fromEntries(await withFilesConverted(Object.entries(value), convert));
}

/** @returns {File[]} */
export function filesWithin(value) {
  if (value instanceof File) return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(filesWithin) : [];
}

// They are added from here, so that a site's copy of the released drafts.js carries them too.
const [entriesOfForms, resetForms] = [drafts.entries.bind(drafts), drafts.reset.bind(drafts)];

drafts.entries = () => {
  const all = new Map(/** @type {[string, any][]} */ (entriesOfForms()));
  const made = stepMakers.flatMap((make) => make()).filter(([, list]) => list.length);
  for (const [path, value] of [...made, ...ownEntries]) {
    all.set(path, Array.isArray(value) ? [...(all.get(path) ?? []), ...value] : value);
  }
  const isOfDeletedEvent = (path) => {
    const folder = `events/${path.split("/")[1]}`;
    return path !== folder && all.get(folder) === null;
  };
  return [...all].filter(([path]) => !isOfDeletedEvent(path));
};

drafts.text = async (convert) =>
  JSON.stringify(await withFilesConverted({ language: reader.code, ...Object.fromEntries(drafts.entries()) }, convert));

drafts.reset = () => {
  ownEntries.clear();
  for (const key of Object.keys(begun)) delete begun[key];
  resetForms();
};
