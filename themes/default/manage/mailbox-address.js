// Stands apart from mailbox.js, which a site may replace with its copy from an earlier release.
import { _ } from "./basics.js";
import { line } from "./controls.js";
import { drafts, Place } from "./drafts.js";

export const AS_TYPED = { autocapitalize: "none", autocomplete: "off", spellcheck: "false" };

export const mailboxAddress = () =>
  line(_("Address for logs"), new Place(drafts.mailbox).at("address"), { ...AS_TYPED, inputmode: "email" });
