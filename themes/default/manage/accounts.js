// The form for trusted GitHub accounts. The page is public, so it has no list of them.
import { _, card, hint, side, site } from "./basics.js";
import { callsign, choice, line, rows } from "./controls.js";
import { Place } from "./drafts.js";
import { begun, stepMakers, unfinishedChecks } from "./entries.js";
import { AS_TYPED } from "./mailbox-address.js";
import { pointer } from "./patches.js";

export const accountStep = ({ call, account, op = "add" }) => ({
  op,
  path: `${pointer("/uploads/accounts", call)}/-`,
  value: account,
});

export function accountsForm() {
  // An account's page may be pasted in place of its name.
  const accountAt = (place) =>
    Object.assign(place.at(), { set: (text) => place.set(text?.replace(/^.*github\.com\/|^@|\/$/gi, "")) });
  const draw = (at) =>
    side(
      callsign(_("Station or listener"), at.at("call")),
      line(_("GitHub account"), accountAt(at.at("account")), AS_TYPED),
      choice(_("What to do"), at.at("op"), [
        ["", _("Trust it")],
        ["remove", _("Stop trusting it")],
      ]),
    );
  return (
    site.repository &&
    card(
      _("Trusted GitHub accounts"),
      hint(_("Logs that such an account uploads for its station need no approval. This page does not list the accounts.")),
      rows(new Place(begun, ["accounts"]), draw, [[_("GitHub account"), () => ({})]]),
    )
  );
}

stepMakers.push(() => [["site.toml", (begun.accounts ?? []).filter((row) => row.call && row.account).map(accountStep)]]);
unfinishedChecks.push(() =>
  (begun.accounts ?? []).flatMap(({ call, account }, index) => {
    if (!call === !account) return [];
    const [key, label] = call ? ["account", _("GitHub account")] : ["call", _("Station or listener")];
    const where = { route: [""], root: begun, keys: ["accounts", index, key] };
    return [{ place: "", where, label, cause: _("this is missing"), fix: _("fill it in") }];
  }),
);
