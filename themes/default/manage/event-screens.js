// Lets any module add a screen to an event. Every module of this folder is loaded, so none needs to import yours.
import { redraw } from "./screen.js";

/** @import { EventDraft } from "./drafts.js" */
/**
 * @typedef {object} EventScreen
 * @property {string} title
 * @property {(draft: EventDraft) => any} draw
 * @property {(draft: EventDraft) => any} [isShown] Left out: for every event that is saved.
 * @property {(draft: EventDraft) => any} [isFirst] Whether it leads the tabs, and the event opens with it.
 */

/** @type {Map<string, EventScreen>} */
export const addedScreens = new Map();

// Its address is #/event/ID/NAME. With the name of a built-in screen, it takes that one's place.
/** @param {string} tab @param {EventScreen} added */
export function addEventScreen(tab, added) {
  addedScreens.set(tab, { isShown: (draft) => !draft.isNew, ...added });
  queueMicrotask(redraw); // the page may have been drawn already
}

export function firstScreenOf(draft) {
  const found = [...addedScreens].find(([, added]) => added.isShown(draft) && added.isFirst?.(draft));
  return found?.[0] ?? "basics";
}
