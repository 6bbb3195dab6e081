// The screen of each station's uploads, where one is removed or put back.
import { _, card, el, hint, periodText } from "./basics.js";
import { callsign, choice, more } from "./controls.js";
import { Place } from "./drafts.js";
import { ownEntries } from "./entries.js";
import { addEventScreen } from "./event-screens.js";
import { changeEntry, requestButton } from "./requests.js";

function uploadsForm({ id, event }) {
  const ask = (label, request) => requestButton(label, `logs/${id}`, "remove", request);
  const row = (name, detail, ...actions) => el("li", {}, el("div", {}, el("b", {}, name), el("small", {}, detail)), actions);
  const counted = (count) => _("Contacts: %(count)s", { count });
  const ofOwner = ({ whose, call, contacts, uploads }) => {
    const one = (upload, index) =>
      row(
        _("Upload %(number)s", { number: index + 1 }),
        upload.removed ? _("Removed") : [counted(upload.contacts), upload.days.length > 0 && ` · ${periodText(upload.days)}`],
        upload.removed
          ? ask(_("Put back"), { station: call, upload: upload.id, undo: true })
          : ask(_("Remove"), { station: call, upload: upload.id }),
      );
    const hasSeveral = uploads.filter(({ removed }) => !removed).length !== 1;
    const whole = contacts > 0 && hasSeveral && row(_("The whole log"), counted(contacts), ask(_("Remove"), { [whose]: call }));
    return more(`${call} · ${counted(contacts)}`, `${id}/${whose}/${call}`, false, el("ul", { class: "items" }, uploads.map(one), whole));
  };
  return [
    card(
      _("Uploads"),
      hint(_("Removing an upload leaves what would be there had it never come. You can put it back later.")),
      event.logs.length ? event.logs.map(ofOwner) : el("p", {}, _("No logs have come in yet.")),
    ),
    undoForm(id),
  ];
}

// The site shows nothing of a listener's removed log, and an old or very large event lists no uploads.
function undoForm(id) {
  const path = `logs/${id}`;
  const asked = ownEntries.get(path)?.remove ?? [];
  const given = { whose: "station" };
  const onsubmit = (event) => {
    event.preventDefault();
    changeEntry(path, { remove: [...asked, { [given.whose]: given.call, undo: true }] });
  };
  const waiting = asked
    .filter(({ undo, upload }) => undo && !upload)
    .map((request) => el("li", {}, el("b", {}, Object.values(request)[0]), requestButton("", path, "remove", request)));
  const roles = [["station", _("Activator")], ["listener", _("Listener")], ["hunter", _("Hunter")]];
  return more(
    _("Put back a log that is not listed here"),
    `${id}/unlisted`,
    waiting.length,
    el(
      "form",
      { class: "small-form", onsubmit },
      choice(_("Whose log"), new Place(given, ["whose"]), roles),
      callsign(_("Callsign"), new Place(given, ["call"]), { required: true }),
      el("button", { class: "quiet" }, _("Put back")),
    ),
    waiting.length > 0 && el("ul", { class: "items" }, waiting),
  );
}

addEventScreen("uploads", { title: _("Uploads"), draw: uploadsForm });
