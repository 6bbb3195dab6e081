// The screen for an event's notices. The page has no text of one whose day has not come, so it only adds and removes.
import { _, button, card, el, hint, periodText, textIn } from "./basics.js";
import { moment, rows, words } from "./controls.js";
import { unsavedMark } from "./corrections.js";
import { drafts, Place } from "./drafts.js";
import { stepMakers } from "./entries.js";
import { addEventScreen } from "./event-screens.js";
import { test } from "./patches.js";
import { redraw } from "./screen.js";

function noticeSteps({ notices, event }) {
  const removals = [...(notices?.removed ?? [])]
    .sort((one, other) => other - one)
    .flatMap((index) => [
      ...Object.entries(event.notices[index]).map(([key, value]) => test(`/notices/${index}/${key}`, value)),
      { op: "remove", path: `/notices/${index}` },
    ]);
  const added = (notices?.added ?? []).filter(({ text }) => text);
  // Sent twice, the change must not post a notice twice.
  const guard = added.length ? [test(`/notices/${event.notices.length}`)] : [];
  return [...guard, ...removals, ...added.map((value) => ({ op: "add", path: "/notices/-", value }))];
}

function noticesForm(draft) {
  const { removed } = (draft.notices ??= { added: [], removed: [] });
  const savedNotice = ({ date, text }, index) => {
    const isRemoved = removed.includes(index);
    const turn = () => {
      draft.notices.removed = isRemoved ? removed.filter((other) => other !== index) : [...removed, index];
      redraw();
    };
    const day = date.slice(0, 10);
    return el(
      "li",
      {},
      el("div", {}, el("b", {}, periodText([day, day])), el("p", {}, textIn(text) || _("Its text is not public before that day."))),
      el("span", { class: "pending" }, isRemoved && unsavedMark(), button(isRemoved ? _("Keep it") : _("Remove"), turn, { class: "link" })),
    );
  };
  const today = new Date().toISOString().slice(0, 10);
  const make = () => ({ date: today });
  const draw = (at) => [words(_("Text"), at.at("text")), moment(_("Shown from"), at.at("date"))];
  return card(
    _("Notices"),
    hint(_("Short news for hunters, such as a station that has joined. It is shown on the event's page and in the feed.")),
    draft.event.notices.length > 0 && el("ul", { class: "items" }, draft.event.notices.map(savedNotice)),
    rows(new Place(draft.notices, ["added"]), draw, [[_("Notice"), make]]),
  );
}

stepMakers.push(() => [...drafts.events.values()].map((draft) => [`events/${draft.id}/event.toml`, noticeSteps(draft)]));
addEventScreen("notices", { title: _("Notices"), draw: noticesForm });
