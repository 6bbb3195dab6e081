// Keeps the drafts in the browser, and carries them over to the site as it is when the page is opened again.
import { accountStep } from "./accounts.js";
import { _, isTable, same, site } from "./basics.js";
import { asStoredText, readStoredText, STORE_KEY, storedText, storeText } from "./browser-store.js";
import { drafts, EventDraft } from "./drafts.js";
import { begun, filesWithin, ownEntries } from "./entries.js";
import { mergedEdits } from "./merging.js";
import { isEmptyTable } from "./patches.js";
import { redraw } from "./screen.js";

const KEPT_AS_THEY_ARE = ["isNew", "like", "rules", "stories", "added", "undone", "noted", "notices", "lastEnd", "ending"];
let lastKept = "";
let isRestoring = false;

function keptEvent(draft) {
  const pictures = Object.entries(draft.pictures).filter(([name]) => draft.mentions(name));
  const { id, phase, rules, stories, corrections, notices, regions } = draft.event;
  return {
    ...Object.fromEntries(KEPT_AS_THEY_ARE.map((key) => [key, draft[key]])),
    seen: { id, phase, rules, stories, corrections, notices, regions, pictures: draft.event.pictures },
    pictures: Object.fromEntries(pictures),
    pixels: Object.fromEntries(pictures.map(([name]) => [name, draft.backdrops[name]?.pixels])),
    freshAt: draft.added.indexOf(draft.fresh),
  };
}

function draftsAsText() {
  const entries = drafts.entries();
  if (!entries.length && isEmptyTable(begun)) return "";
  const isEdited = ({ id }) => entries.some(([path]) => path.split("/")[1] === id);
  return asStoredText({
    events: [...drafts.events.values()].filter(isEdited).map(keptEvent),
    seen: { settings: site.settings, mailbox: site.mailbox ? { address: site.mailbox } : {} },
    own: { settings: drafts.settings, mailbox: drafts.mailbox, hide: drafts.hide, show: drafts.show },
    entries: [...ownEntries],
    begun,
    handedOver: drafts.handedOver,
    isAllSent: drafts.handedOver === asStoredText(entries),
  });
}

// A tab that has no new edit writes nothing, so it cannot undo what another tab has kept.
export function keepDrafts() {
  const text = isRestoring ? lastKept : draftsAsText();
  if (text !== lastKept) storeText((lastKept = text));
}

const tell = (text) => (begun.news ??= []).push(text);
const conflictsIn =
  (path, above = "") =>
  (pointer, theirs) => {
    const others = (begun.conflicts ?? []).filter((old) => old.path !== path || old.pointer !== above + pointer);
    begun.conflicts = [...others, { path, pointer: above + pointer, theirs }];
  };

const isPartOf = (sent, value) => sent.includes(asStoredText(value));

// The page knows a saved correction only by some of its keys, and a coming notice by its date.
// So a row that was not sent stays, although a new one on the site looks like it.
const isShownAs = (row, shown) => Object.entries(shown).every(([key, value]) => same(row[key], value));
const countOf = (list, { kind, row }) => list.filter((shown) => shown.kind === kind && isShownAs(row, shown.row)).length;

function carryListsOver(draft, kept, sent) {
  const [seen, now] = [kept.seen.corrections, draft.event.corrections];
  const isUntouched = (made) => countOf(now, made) === countOf(seen, made);
  draft.added = kept.added.filter((made) => !isPartOf(sent, made.row) || countOf(now, made) <= countOf(seen, made));
  const alikeIn = (list, made) => list.filter(({ kind, row }) => kind === made.kind && same(row, made.row));
  draft.undone = kept.undone.filter(isUntouched).map((made) => {
    return alikeIn(now, made)[alikeIn(seen, made).findIndex(({ index }) => index === made.index)];
  });
  if (!kept.notices) return;
  const [before, after] = [kept.seen.notices ?? [], draft.event.notices];
  const fitting = (list, row) => list.filter((shown) => isShownAs(row, shown));
  const isNew = (row) => fitting(after, row).length > fitting(before, row).length;
  const isSaved = (row) => isNew(row) && (isPartOf(sent, row) || after.some((shown) => shown.text && same(shown, row)));
  const placeNow = (index) => (same(before, after) ? index : after.findIndex((row) => row.text && same(row, before[index])));
  draft.notices = {
    added: (kept.notices.added ?? []).filter((row) => !isSaved(row)),
    removed: kept.notices.removed.map(placeNow).filter((index) => index >= 0),
  };
}

function carriedOver(kept, event, sent) {
  const folder = `events/${event.id}`;
  // A new event may be on the site by now. One that is no copy has nothing in common with it.
  const seen = kept.isNew && !kept.like ? {} : kept.seen.rules;
  const draft = new EventDraft(event);
  draft.rules = draft.place.root = mergedEdits(seen, kept.rules, event.rules, conflictsIn(`${folder}/event.toml`));
  for (const [name, text] of Object.entries(kept.stories)) {
    const textOf = ({ stories }) => stories.find((story) => story.name === name)?.text?.trim() ?? "";
    const isWithheld = event.stories.some((story) => story.name === name && story.text === undefined);
    if (isWithheld) tell(`${_("%(file)s holds notes that are not public. Edit that file itself.", { file: name })} ${_("You wrote")}: ${text}`);
    else draft.stories[name] = mergedEdits(textOf(kept.seen), text.trim(), textOf(event), conflictsIn(`${folder}/${name}`));
  }
  carryListsOver(draft, kept, sent);
  return Object.assign(draft, { noted: kept.noted, lastEnd: kept.lastEnd, ending: kept.ending });
}

function restoreEvent(kept, sent) {
  const event = site.events.find(({ id }) => id === kept.seen.id);
  if (!event && !kept.isNew) {
    return tell(_("The event %(id)s is no longer on the site, so your changes to it are dropped.", kept.seen));
  }
  let draft = event && carriedOver(kept, event, sent);
  if (!draft) {
    draft = new EventDraft({ ...kept.seen, specimens: {}, silent: [], miscopies: [], warnings: [] }, kept);
    for (const key of KEPT_AS_THEY_ARE) draft[key] = kept[key];
    draft.place.root = draft.rules;
  }
  if (draft.added.includes(kept.added[kept.freshAt])) draft.fresh = kept.added[kept.freshAt];
  for (const [name, file] of Object.entries(kept.pictures)) {
    if (draft.event.pictures.includes(name)) continue;
    draft.pictures[name] = file;
    if (kept.pixels[name]) draft.backdrops[name] = { path: URL.createObjectURL(file), pixels: kept.pixels[name] };
  }
  drafts.events = event ? drafts.events.set(draft.id, draft) : new Map([[draft.id, draft], ...drafts.events]);
}

function restoreDrafts(kept, lostFiles) {
  drafts.reset();
  Object.assign(begun, kept.begun);
  const { settings, mailbox } = drafts;
  Object.assign(drafts, kept.own, {
    settings: mergedEdits(kept.seen.settings, kept.own.settings, settings, conflictsIn("site.toml")),
    mailbox: mergedEdits(kept.seen.mailbox, kept.own.mailbox, mailbox, conflictsIn("site.toml", "/inbox")),
  });
  for (const event of kept.events.reverse()) restoreEvent(event, kept.handedOver);
  for (const [path, value] of kept.entries) {
    const isLost = value === undefined || (lostFiles.length && isTable(value) && !filesWithin(value).length);
    if (!isLost) ownEntries.set(path, value);
  }
  for (const name of lostFiles) tell(_("The browser has not kept the file %(name)s. Choose it again.", { name }));
  const entries = drafts.entries();
  if (entries.length) drafts.handedOver = kept.isAllSent ? asStoredText(entries) : kept.handedOver;
  // The page cannot see every kind of entry on the site, so it must ask whether the rest was saved.
  if (drafts.handedOver) begun.wasSent = true;
  else delete begun.wasSent;
}

// What was edited after the change was sent stays.
export function forgetSentChange() {
  const sent = drafts.handedOver;
  if (sent === asStoredText(drafts.entries())) {
    const typed = Object.entries(begun).filter(([key]) => ["newEvent", "pastEvent", "hiding", "news"].includes(key));
    drafts.reset();
    return Object.assign(begun, Object.fromEntries(typed));
  }
  const isUnsent = (value) => !isPartOf(sent, value);
  for (const draft of drafts.events.values()) {
    draft.added = draft.added.filter(({ row }) => isUnsent(row));
    if (draft.notices) draft.notices.added = draft.notices.added?.filter(isUnsent);
  }
  for (const entry of ownEntries) if (!isUnsent(Array.isArray(entry[1]) ? entry[1][0] : entry)) ownEntries.delete(entry[0]);
  const unsentCalls = (calls, op) => calls.filter((value) => isUnsent({ op, path: "/hidden/-", value }));
  Object.assign(drafts, { hide: unsentCalls(drafts.hide, "add"), show: unsentCalls(drafts.show, "remove"), handedOver: "" });
  if (begun.accounts) begun.accounts = begun.accounts.filter((row) => isUnsent(accountStep(row)));
  delete begun.wasSent;
}

function takeUpDrafts(text, isFromOtherTab) {
  const page = document.getElementById("manage");
  isRestoring = page.inert = true;
  const finish = () => {
    // What another tab wrote is not written back, or two tabs would answer each other without end.
    lastKept = isFromOtherTab ? draftsAsText() : text;
    isRestoring = page.inert = false;
    redraw();
  };
  if (!text) return (drafts.reset(), finish());
  readStoredText(text, (kept, lostFiles) => {
    try {
      restoreDrafts(kept, lostFiles);
    } finally {
      finish();
    }
  });
}

export function startKeepingDrafts() {
  if (storedText()) takeUpDrafts(storedText(), false);
  addEventListener("awardsite:edited", keepDrafts);
  addEventListener("storage", ({ key }) => key === STORE_KEY && takeUpDrafts(storedText(), true));
}
