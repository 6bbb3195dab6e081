// Hands the change over: to `awardsite serve`, to a form on GitHub, or as a file.
/* global awardsite */
import { _, button, card, el, eventUrl, fileUrl, hint, reader, site, textIn } from "./basics.js";
import { asStoredText } from "./browser-store.js";
import { tick } from "./controls.js";
import { problemList } from "./corrections.js";
import { drafts } from "./drafts.js";
import { filesWithin } from "./entries.js";
import { markProblems } from "./fields.js";
import { homeView } from "./home.js";
import { go, hashOf, lastForm, redraw, showUnsaved, view } from "./screen.js";

// Links fail near 8 KB, and the way through GitHub's sign-in page encodes them a second time.
const LONGEST_LINK = 6000;
const LONGEST_ISSUE = 65000;

// Only a page that the preview has served knows where and how to save.
const preview = (page = document) =>
  /** @type {HTMLScriptElement} */ (page.querySelector("script[data-change-url]"))?.dataset;
const attached = (file) => ({ attached: file.name, bytes: file.size });
export const embedded = (file) =>
  new Promise((resolve, reject) => {
    const onload = ({ target }) => resolve({ base64: target.result.split(",")[1] });
    Object.assign(new FileReader(), { onload, onerror: reject }).readAsDataURL(file);
  });

// Without `withdraw`, the number of diplomas that may be withdrawn, the change is only checked.
async function send(withdraw) {
  try {
    // Asked anew each time, since the preview may have been started again meanwhile.
    const page = new DOMParser().parseFromString(await (await fetch(location.pathname)).text(), "text/html");
    const { changeUrl, token } = preview(page) ?? preview();
    const answer = await fetch(withdraw === undefined ? changeUrl : `${changeUrl}?withdraw=${withdraw}`, {
      method: "POST",
      referrerPolicy: "same-origin",
      headers: { "Content-Type": "application/json", "X-Awardsite-Token": token },
      body: await drafts.text(embedded),
    });
    return await answer.json();
  } catch {
    const headline = _("The preview does not answer. Start “awardsite serve” again, and keep this page open.");
    return { state: "failed", headline, problems: [], effects: [], rules: [] };
  }
}

let isRebuilding = false;

function replyView(reply, show) {
  const canSave = reply.state === "checked" || reply.state === "unconfirmed";
  const save = async () => {
    saveButton.disabled = true;
    const touched = [...drafts.events.values()].find((draft) =>
      drafts.entries().some(([path]) => path.split("/")[1] === draft.id),
    );
    const answer = await send(reply.withdrawn);
    if (answer.state !== "saved") return show(answer);
    drafts.reset();
    markProblems([]);
    isRebuilding = true;
    go("saved", touched?.id ?? "");
  };
  const saveButton = button(_("Save"), save, { class: "", disabled: reply.withdrawn > 0 });
  const startAfresh = () => {
    drafts.reset();
    showUnsaved();
    location.hash = "";
    location.reload();
  };
  markProblems(reply.state === "refused" ? reply.problems : []);
  return [
    el(
      "section",
      { class: `card verdict ${reply.state}` },
      el("h2", { tabindex: -1 }, reply.headline),
      reply.effects.length > 0 &&
        el(
          "ul",
          {},
          reply.effects.map((sentence) => el("li", {}, sentence)),
        ),
      reply.problems.length > 0 && [canSave && el("h3", {}, _("Warnings")), problemList(reply.problems)],
      reply.withdrawn > 0 && tick(_("Yes, withdraw these diplomas"), false, (on) => (saveButton.disabled = !on)),
      el(
        "p",
        { class: "actions" },
        canSave && saveButton,
        reply.state === "failed" && button(_("Try again"), redraw, { class: "" }),
        reply.state === "unchanged" && button(_("Reload the page"), startAfresh, { class: "" }),
        reply.state === "stale" && button(_("Reload the page"), () => location.reload(), { class: "" }),
        backButton(),
      ),
      reply.state === "stale" && hint(_("Your changes stay. You are asked only about a value that someone else changed too.")),
    ),
    reply.rules.map(({ title, sections }) =>
      card(
        title,
        el(
          "div",
          { class: "rules" },
          sections.map((section) =>
            el(
              "section",
              {},
              el("h3", {}, section.title),
              el(
                "ul",
                {},
                section.sentences.map((sentence) => el("li", {}, sentence)),
              ),
            ),
          ),
        ),
      ),
    ),
  ];
}

const backButton = () => el("a", { class: "button quiet", href: lastForm }, _("Back to the forms"));

function noteHandOver() {
  drafts.handedOver = asStoredText(drafts.entries());
  showUnsaved();
}

async function downloadChange() {
  awardsite.save([await drafts.text(embedded)], "application/json", "change.json");
  noteHandOver();
}

async function throughPreview(show) {
  const showReply = (reply) => show(replyView(reply, showReply));
  showReply(await send());
}

async function throughGitHub(show) {
  const text = await drafts.text(attached);
  if (text.length > LONGEST_ISSUE) return asFile(show);
  const entries = drafts.entries();
  const subjects = [
    ...new Set(entries.map(([path]) => drafts.events.get(path.split("/")[1])?.title ?? textIn(site.settings.title))),
  ];
  const form = `${site.form}&title=${encodeURIComponent(_("Change: %(subject)s", { subject: [...subjects.join(", ")].slice(0, 80).join("") }))}`;
  const whole = `${form}&change=${encodeURIComponent(text)}`;
  const fits = encodeURIComponent(whole).length <= LONGEST_LINK;
  const pictures = [...new Set(filesWithin(entries).map((file) => file.name))];
  const box = el("textarea", { class: "change", rows: 3, readonly: true, "aria-label": _("The change") }, text);
  const copy = async ({ target }) => {
    box.select();
    await (navigator.clipboard?.writeText(text) ?? Promise.reject()).catch(() => document.execCommand("copy"));
    target.textContent = _("Copied");
  };
  const open = el(
    "a",
    { class: "button", href: fits ? whole : form, target: "_blank", rel: "noopener" },
    _("Open the form on GitHub"),
  );
  // The middle button and "open in a new tab" give no click.
  for (const type of ["click", "auxclick", "contextmenu"]) open.addEventListener(type, noteHandOver);
  const step = (words, ...rest) => el("li", {}, el("p", {}, words), rest);
  show(
    el(
      "section",
      { class: "card" },
      el("h2", { tabindex: -1 }, _("Send the change through GitHub")),
      el(
        "ol",
        { class: "steps" },
        !fits && step(_("This change is too long for a link, so copy it first."), box, button(_("Copy"), copy)),
        step(_("Sign in with the account that owns this site, or one that may change it."), open),
        !fits && step(_("Paste the change into the form's first box.")),
        pictures.length > 0 &&
          step(_("Drag these pictures into the form's box for pictures: %(names)s", { names: pictures.join(", ") })),
        step(
          _("Press “Create”. The reply says what the change does, or what to correct. Keep this page open until then."),
        ),
      ),
      el("p", { class: "actions" }, backButton()),
    ),
  );
}

function asFile(show) {
  show(
    el(
      "section",
      { class: "card by-file" },
      el("h2", { tabindex: -1 }, _("Save the change as a file")),
      el(
        "p",
        {},
        _(
          "Put the file into the site's folder and run this command there, or send it to the person who builds the site.",
        ),
      ),
      el("p", {}, el("code", {}, "awardsite change change.json")),
      el("p", { class: "actions" }, button(_("Download the change"), downloadChange, { class: "" }), backButton()),
    ),
  );
}

const waiting = (text) => el("p", { class: "empty busy", role: "status" }, text);

export function reviewView() {
  if (!drafts.entries().length) return homeView();
  const body = el("div", {}, waiting(_("Checking the change…")));
  const show = (content) => {
    body.replaceChildren(...[content].flat(Infinity));
    asFileToo.hidden = Boolean(body.querySelector(".by-file"));
    body.querySelector("h2").focus({ preventScroll: true });
  };
  const handOver = preview() ? throughPreview : site.form ? throughGitHub : asFile;
  queueMicrotask(() => body.isConnected && handOver(show));
  const asFileToo = el(
    "p",
    { class: "hint" },
    _("You can also keep the change as a file, or send it to the person who builds the site."),
    button(_("Download the change"), downloadChange, { class: "link" }),
  );
  return view(_("Check and save"), "", body, asFileToo);
}

// The preview reloads this page when it has built the site again.
export function savedView(id) {
  const event = site.events.find((event) => event.id === id);
  if (isRebuilding) return view(_("The change is saved."), "", waiting(_("Building the site…")));
  const specimen = ({ id, title }) =>
    el(
      "a",
      { href: fileUrl(event.specimens[id]) },
      el("img", { class: "specimen", src: fileUrl(event.specimens[id]), alt: textIn(title) }),
    );
  return view(
    _("The change is saved."),
    event && textIn(event.rules.title),
    el(
      "p",
      { class: "actions" },
      el(
        "a",
        { class: "button", href: event ? eventUrl(id) : fileUrl(`${reader.code}/index.html`) },
        _("See it on the site"),
      ),
      el("a", { class: "button quiet", href: event ? hashOf("event", id, "basics") : "#/" }, _("Back to the forms")),
    ),
    event && [
      !event.given && card(_("Diploma"), el("p", { class: "specimens" }, event.rules.awards.map(specimen))),
      card(_("The rules page"), el("iframe", { src: eventUrl(id, "rules"), title: _("The rules page") })),
    ],
  );
}
