// The first screen of a running event: what needs doing.
import { _, button, card, el, eventUrl, hint, periodText, site } from "./basics.js";
import { opened } from "./controls.js";
import { miscopyList, problemList } from "./corrections.js";
import { addEventScreen } from "./event-screens.js";
import { pendingEntry } from "./requests.js";
import { redraw } from "./screen.js";

function awaitedLogs({ id, event }) {
  const lastSeen = ({ call, day }) => el("li", {}, el("b", {}, call), periodText([day, day]));
  const silent = event.silent.map((call) => el("span", {}, call));
  return card(
    _("Activators who have sent nothing"),
    silent.length ? el("p", { class: "choices" }, silent) : el("p", {}, _("Every activator has sent a log.")),
    event.stopped.length > 0 && [
      el("h3", {}, _("Logs that have stopped, with their last day")),
      el("ul", { class: "items" }, event.stopped.map(lastSeen)),
    ],
    el("p", {}, el("a", { href: eventUrl(id, "logs") }, _("See all logs"))),
  );
}

// An answer is keys of [numbers]. It holds the saved answers too, so only those of this draft must be kept.
function answerButton(draft, { withdrawn = {}, on_purpose: versions = [] }) {
  const place = draft.place.at("numbers");
  const partsOf = (value) => (value === undefined ? [] : String(value).split(/\s*,\s*/));
  const wanted = Object.entries(withdrawn).map(([award, text]) => [place.at("withdrawn", award), partsOf(text)]);
  if (versions.length) wanted.push([place.at("on_purpose"), versions]);
  const give = () => {
    for (const [at, parts] of wanted) {
      const all = [...new Set([...partsOf(at.get()), ...parts])];
      at.set(parts === versions ? all : all.join(", "));
    }
    redraw();
  };
  const undo = () => {
    place.set(structuredClone(draft.event.rules.numbers));
    redraw();
  };
  const isGiven = wanted.every(([at, parts]) => parts.every((part) => partsOf(at.get()).includes(part)));
  return isGiven ? pendingEntry(undo) : button(_("This is intended"), give);
}

function warningsCard(draft) {
  const { warnings } = draft.event;
  const list = problemList(warnings.map((each) => (each.place === "issued.csv" ? { ...each, place: "" } : each)));
  warnings.forEach(({ answer }, index) => answer && list.children[index].append(answerButton(draft, answer)));
  return card(_("Warnings"), warnings.length ? list : el("p", {}, _("There are no warnings.")));
}

// The page cannot see secrets, so only a log that has come shows that the last steps are done.
function openMailboxSteps({ event }) {
  if (!event.takesLogs || (site.mailbox && event.isSentTo)) return undefined;
  const steps = [
    !site.mailbox && _("Make a mailbox, and save its address."),
    _("Add the two secrets on GitHub."),
    _("On GitHub, run “Test collecting”. It names whatever is wrong, or sends you a letter."),
  ];
  return card(
    _("Logs by e-mail"),
    hint(
      site.mailbox
        ? _("No log has come by e-mail yet. Check that these steps are done.")
        : _("With a mailbox, activators send their logs by e-mail and need no account."),
    ),
    el("ol", {}, steps.map((text) => text && el("li", {}, text))),
    el("p", {}, el("a", { href: "#/", onclick: () => opened.add("mailbox") }, _("Set up a mailbox"))),
  );
}

// A function, since a site's copy of the released corrections.js declares one of this name too.
export function attentionView(draft) {
  return [
    draft.event.phase !== "upcoming" && !draft.event.given && awaitedLogs(draft),
    miscopyList(draft),
    warningsCard(draft),
    openMailboxSteps(draft),
  ];
}

addEventScreen("attention", {
  title: _("Logs and warnings"),
  draw: attentionView,
  isFirst: ({ event }) => event.takesLogs && event.phase !== "upcoming" && !event.rules.draft,
});
