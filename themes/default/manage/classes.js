// The form for the classes of hunters. A class keeps its key, so a new title leaves the rules that name it alone.
import { _, button, el, hint, slug, textIn, unusedName } from "./basics.js";
import { line, more, words } from "./controls.js";
import { Place } from "./drafts.js";
import { removeFromRules } from "./named-in-rules.js";
import { SIGNS_TEXT, typedList } from "./rule-lists.js";
import { smallForm } from "./rules.js";
import { redraw } from "./screen.js";

export function classesForm({ id, place, rules }) {
  const keys = Object.keys(rules.classes ?? {});
  const remove = (key) => {
    if (!removeFromRules(rules, "classes", key, rules.classes[key].title)) return;
    (keys.length > 1 ? place.at("classes", key) : place.at("classes")).set(undefined);
    redraw();
  };
  const draw = (key) =>
    el(
      "li",
      {},
      el("h3", {}, textIn(rules.classes[key].title) || key),
      words(_("Title of the class"), place.at("classes", key, "title")),
      typedList(_("Callsigns in the class"), place.at("classes", key, "callsigns"), { ifEmpty: [], isLong: true }),
      el("p", { class: "row-actions" }, button(_("Remove"), () => remove(key), { class: "link" })),
    );
  const fresh = {};
  const add = () => {
    if (!fresh.title) return;
    const key = unusedName(slug(fresh.title) || "class", [...keys, "con", "prn", "aux", "nul"]);
    place.at("classes", key).set({ title: fresh.title, callsigns: [] });
  };
  return more(
    _("Classes of hunters"),
    `${id}classes`,
    keys.length,
    hint(_("A class, such as young operators, can have its own points and awards. Its hunters keep their region.")),
    keys.length > 0 && [el("ol", { class: "rows" }, keys.map(draw)), hint(SIGNS_TEXT)],
    smallForm(
      add,
      line(_("Name of a new class"), new Place(fresh, ["title"]), { required: true }),
      el("button", { class: "quiet" }, `+ ${_("Class")}`),
    ),
  );
}
