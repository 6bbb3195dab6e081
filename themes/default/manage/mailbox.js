// The form that sets up a mailbox for logs.
import { _, card, el, hint, side, site } from "./basics.js";
import { line, more } from "./controls.js";
import { drafts, Place } from "./drafts.js";
import { AS_TYPED, mailboxAddress } from "./mailbox-address.js";

export function mailboxForm() {
  const place = new Place(drafts.mailbox);
  const step = (...children) => el("li", {}, children);
  const onGitHub = (label, path) =>
    site.repository &&
    el("p", {}, el("a", { href: `${site.repository}/${path}`, target: "_blank", rel: "noopener" }, label));
  const secret = (name, value) => [el("dt", {}, el("code", {}, name)), el("dd", {}, value)];
  const address = step(
    el("p", {}, _("Make a new mailbox for this alone, for example at Gmail. Type its address here.")),
    mailboxAddress(),
    more(
      _("Servers, for a less common provider"),
      "servers",
      false,
      hint(_("This page does not show saved servers. They stay until you change them or the address.")),
      side(
        line("IMAP", place.at("imap"), { ...AS_TYPED, placeholder: "imaps://mail.example.org" }),
        line("SMTP", place.at("smtp"), { ...AS_TYPED, placeholder: "smtps://mail.example.org" }),
        line(_("Name for signing in, if it is not the address"), place.at("user"), AS_TYPED),
      ),
    ),
  );
  const secrets = step(
    el("p", {}, _("Add these two secrets on GitHub. Never type the password on this page.")),
    el(
      "dl",
      { class: "secrets" },
      secret("AWARDSITE_MAIL_PASSWORD", _("The mailbox's password. Gmail needs an app password.")),
      secret("AWARDSITE_ORGANISER", _("Your own, private e-mail address.")),
    ),
    onGitHub(_("Open the repository's secrets"), "settings/secrets/actions"),
  );
  const trial = step(
    el("p", {}, _("Save. If you save through GitHub, “Test collecting” then runs by itself. It names whatever is wrong, or sends you a letter.")),
    onGitHub(_("Open the test"), "actions/workflows/collect-test.yml"),
  );
  return card(
    _("Logs by e-mail"),
    hint(_("With a mailbox, activators send their logs by e-mail and need no account.")),
    more(site.mailbox ?? _("Set up a mailbox"), "mailbox", false, el("ol", { class: "steps" }, address, secrets, trial)),
  );
}
