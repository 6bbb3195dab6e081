// "My contact is missing": says whether the contact is there or the activator's log reaches it, and then writes the mail.
/* global awardsite */
"use strict";
{
  const SAME_CONTACT_MS = 15 * 60_000;
  const form = /** @type {HTMLFormElement} */ (document.getElementById("_missing"));
  const { call, station, other, date, time, band, mode } = form;
  const utc = (text) => Date.parse(`${text.replace(" ", "T")}Z`);
  const plain = (text) => text.replace(/\s/g, "").toUpperCase();
  const isPattern = () => Boolean(other && station.selectedOptions[0].closest("optgroup"));
  const stationName = () => (isPattern() ? plain(other.value) : station.value);
  // The longest part stands for the station, however it signed.
  const home = (name) => plain(name).split("/").sort((a, b) => b.length - a.length)[0];
  const logOf = () => (isPattern() ? [...station.options].find((each) => home(each.value) === home(other.value)) : station.selectedOptions[0])?.dataset ?? {};

  // The contacts on the hunter's own page. A local folder lets no script read them.
  let own = { typed: "", page: "", rows: [] };
  async function readOwnPage() {
    const typed = call.value;
    if (typed === own.typed || location.protocol === "file:") return;
    own = { typed, page: "", rows: [] };
    const callsign = await awardsite.callsigns.find(typed);
    if (!callsign) return;
    const [page, { event }] = [awardsite.callsigns.page(callsign), form.dataset];
    const html = await (await fetch(page, { cache: "no-cache" })).text();
    let entry = new DOMParser().parseFromString(html, "text/html").getElementById(event);
    if (entry?.tagName === "P") entry = await awardsite.archivedEntry(event, callsign);
    if (own.typed !== typed || !entry) return;
    const rows = [...entry.querySelectorAll(".log tr:not(.not_in_log)")].map((row) => [...row.querySelectorAll("td")].map((cell) => cell.textContent.trim()));
    own = { typed, page: `${page}#${event}`, rows: rows.filter((cells) => cells.length > 4) };
    update();
  }

  function isAsked([when, worked, onBand, inMode]) {
    const isThen = when.includes(":") ? Math.abs(utc(when) - utc(`${date.value} ${time.value}`)) <= SAME_CONTACT_MS : when === date.value;
    const isOnBand = ["", plain(onBand), plain(onBand).replace(/C?M$/, "")].includes(plain(band.value));
    return isThen && home(worked) === home(stationName()) && isOnBand && plain(mode.value).replace(/^[UL]SB$/, "SSB").startsWith(mode.value.trim() && inMode);
  }

  function answer() {
    if (!stationName() || !date.value || !time.value) return null;
    if (own.rows.some(isAsked)) return "shown";
    const [when, log] = [utc(`${date.value} ${time.value}`), logOf()];
    // Starts and ends take turns, so an odd number of them lies before a time that counts.
    if (form.dataset.spans.split(",").filter((edge) => utc(edge) <= when).length % 2 === 0) return "outside";
    if ("closed" in form.dataset) return "closed";
    if (!log.reach) return "uncounted" in log ? "uncounted" : "none";
    const [sure, never] = log.reach.split(",").map(utc);
    if (when >= sure) return when < never ? "unsure" : "short";
    if ("cut" in log && date.value < log.days) return "reaches";
    return log.days?.includes(date.value) === false ? "gap" : "reaches";
  }

  function update() {
    const given = answer();
    if (other) other.parentElement.hidden = !isPattern();
    form.querySelector("span[data-last]").textContent = logOf().last || "";
    if (given === "shown") {
      Object.assign(form.querySelector("[data-answer=shown] a"), { href: own.page, textContent: own.rows.find(isAsked).slice(0, 4).join(" · ") });
    }
    for (const text of awardsite.all("#_missing [data-answer]")) text.hidden = text.dataset.answer !== given;
    // A site's own copy of the page may have no place for that answer, and then names no event.
    if (given && form.dataset.event) readOwnPage().catch(console.warn);

    const letter = document.getElementById("_letter");
    const valueOf = (field) => (field === station ? stationName() : field.value.trim());
    const facts = [...form.elements].filter((field) => field !== other).map((field) => `${field.previousElementSibling.textContent}: ${valueOf(field)}`);
    const lines = [form.dataset.subject, "", ...facts];
    letter.hidden = !given;
    letter.querySelector("textarea").value = lines.join("\n");
    /** @type {HTMLAnchorElement} */
    const link = letter.querySelector(".button");
    if (!link) return;
    const subject = `${form.dataset.subject} (${call.value.trim().toUpperCase() || stationName()})`;
    link.href = `${link.href.split("?")[0]}?subject=${encodeURIComponent(subject)}&body=${encodeURIComponent(lines.join("\r\n"))}`;
    link.classList.toggle("quiet", !["reaches", "gap"].includes(given));
  }

  form.hidden = false;
  call.value ||= new URLSearchParams(location.search).get("call") || awardsite.remembered();
  form.oninput = form.onchange = update;
  // A browser that goes back to this page fills the fields in again without saying so.
  addEventListener("pageshow", update);
  update();
}
