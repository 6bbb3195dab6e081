// What the organiser must answer or should know before a change is saved.
import { _, button, el, isTable, textIn } from "./basics.js";
import { browserStore } from "./browser-store.js";
import { problemList } from "./corrections.js";
import { drafts, Place } from "./drafts.js";
import { begun, unfinishedChecks } from "./entries.js";
import { fieldAt, markProblems, whereIs } from "./fields.js";
import { forgetSentChange } from "./kept-drafts.js";
import { oldYearProblems } from "./old-year.js";
import { redraw, route } from "./screen.js";

const thenRedraw = (task) => () => (task(), redraw());
const questionCard = (title, ...children) =>
  el("section", { class: "card verdict unconfirmed" }, el("h2", { tabindex: -1 }, title), children);

function valueInWords(value) {
  if (value === undefined || value === "") return _("(empty)");
  if (typeof value === "boolean") return value ? "✓" : "✗";
  if (isTable(value)) return Object.entries(value).map(([key, inner]) => `${key}: ${valueInWords(inner)}`).join(", ");
  if (Array.isArray(value)) return value.map(valueInWords).join(value.some(isTable) ? "\n" : ", ");
  return String(value);
}

// `draw` gives the screen at a route, in which the value's field has its label.
function conflictItem(conflict, draw) {
  const where = whereIs(conflict);
  const place = new Place(where.root, where.keys);
  const found = fieldAt(el("div", {}, draw(where.route)), where);
  const isOneField = found?.matches("label, fieldset") || found?.querySelectorAll("label").length === 1;
  const names = [
    drafts.events.get(where.route[1])?.title,
    where.keys[0] === "awards" && textIn(place.root.awards[where.keys[1]]?.title),
    found?.querySelector(isOneField ? "legend, span" : "legend, .field > span")?.textContent ?? found?.textContent,
  ];
  const settle = (value) =>
    thenRedraw(() => {
      place.set(value);
      begun.conflicts = begun.conflicts.filter((other) => other !== conflict);
      if (!begun.conflicts.length) delete begun.conflicts;
    });
  const version = (title, value, answer) =>
    el("div", {}, el("small", {}, title), el("p", { class: "version" }, valueInWords(value)), button(answer, settle(value)));
  return el(
    "li",
    {},
    el("h3", {}, names.filter(Boolean).join(" › ")),
    el(
      "div",
      { class: "side" },
      version(_("You wrote"), place.get(), _("Keep mine")),
      version(_("The site now has"), conflict.theirs, _("Keep the site's")),
    ),
  );
}

function openQuestions(draw) {
  const conflicts = (begun.conflicts ?? []).filter(whereIs);
  const stillOpen = () => {
    delete begun.wasSent;
    drafts.handedOver = "";
  };
  return [
    begun.wasSent &&
      questionCard(
        _("You sent a change earlier. Did the reply say that it is saved?"),
        el(
          "p",
          { class: "actions" },
          button(_("Yes, it is saved"), thenRedraw(forgetSentChange)),
          button(_("No, keep my changes here"), thenRedraw(stillOpen)),
        ),
      ),
    conflicts.length > 0 &&
      questionCard(
        _("Someone else has changed this too. Which do you want to keep?"),
        el("ul", { class: "rows" }, conflicts.map((conflict) => conflictItem(conflict, draw))),
      ),
  ].filter(Boolean);
}

function unfinishedForms() {
  const problems = unfinishedChecks.flatMap((check) => check());
  if (!problems.length) return [];
  markProblems(problems);
  return [questionCard(_("Finish this first"), problemList(problems))];
}

function oldYearNotice(draft) {
  const problems = oldYearProblems(draft);
  return problems.length > 0 && questionCard(_("The earlier event's year is still here"), problemList(problems));
}

// The cards that stand above the current screen, and whether they hold the saving up.
export function questionsBefore(draw) {
  const isReview = route[0] === "review";
  const open = [...openQuestions(draw), ...(isReview ? unfinishedForms() : [])];
  const shown = [...drafts.events.values()].filter(({ id }) => isReview || (route[0] === "event" && route[1] === id));
  const years = el("div", {}, shown.map(oldYearNotice));
  // It goes as the texts are corrected, but not under a finger that is about to press one of its links.
  const refresh = () => {
    if (!years.isConnected) return removeEventListener("input", refresh);
    years.replaceChildren(...shown.map(oldYearNotice).filter(Boolean));
  };
  addEventListener("input", refresh);
  const dismiss = button(_("OK"), thenRedraw(() => delete begun.news), { class: "link" });
  const notes = [
    begun.news && el("p", { class: "notice", role: "status" }, begun.news.join(" "), dismiss),
    browserStore.isFailing &&
      el("p", { class: "notice" }, _("This browser does not keep your changes. Save them before you leave the page.")),
  ];
  return { cards: [notes, open, years], isHeldUp: open.length > 0 };
}
