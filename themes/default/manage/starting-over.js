// The two jobs that give up recorded numbers. The reply names the diplomas, and asks for a second yes.
import { _, button, card, el, hint, textIn } from "./basics.js";
import { ownEntries } from "./entries.js";
import { addEventScreen } from "./event-screens.js";
import { changeEntry, pendingEntry, requestButton } from "./requests.js";
// Their tabs come before this one.
import "./past-results.js";
import "./uploads.js";

function renumberingCard({ id, event }) {
  const awardRow = (award) => {
    // With the round, the same change sent again cannot give up the new numbers too.
    const request = { award: award.id, round: event.renumberings + 1 };
    const start = requestButton(_("Start again"), `events/${id}/issued.csv`, "renumber", request);
    return el("li", {}, el("div", {}, el("b", {}, textIn(award.title))), start);
  };
  const numbered = event.rules.awards.filter((award) => event.numbered.includes(award.id));
  return card(
    _("Start the numbers again"),
    hint(_("Do this only after a test. A diploma that someone has downloaded may then have a wrong number.")),
    numbered.length ? el("ul", { class: "items" }, numbered.map(awardRow)) : el("p", {}, _("No number has been given yet.")),
  );
}

function deletionCard({ id, title }) {
  const path = `events/${id}`;
  const ask = () => confirm(_("Delete “%(title)s” with all its logs and diplomas?", { title })) && changeEntry(path, null);
  return card(
    _("Delete the event"),
    hint(_("Its pages, logs and diplomas leave the site. This page cannot bring them back.")),
    el("p", {}, ownEntries.has(path) ? pendingEntry(() => changeEntry(path)) : button(_("Delete the event"), ask)),
  );
}

addEventScreen("over", {
  title: _("Numbers and deleting"),
  draw: (draft) => [!draft.event.given && renumberingCard(draft), deletionCard(draft)],
});
