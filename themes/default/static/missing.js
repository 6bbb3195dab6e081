// "My contact is missing": says whether the activator's log reaches the contact, and then writes the mail.
/* global awardsite */
"use strict";
{
  const form = /** @type {HTMLFormElement} */ (document.getElementById("_missing"));
  const utc = (text) => Date.parse(`${text.replace(" ", "T")}Z`);

  function answerTo({ station, date, time }) {
    const when = utc(`${date.value} ${time.value}`);
    if (!station.value || !date.value || !time.value) return null;
    // Starts and ends take turns, so an odd number of them lies before a time that counts.
    if (form.dataset.spans.split(",").filter((edge) => utc(edge) <= when).length % 2 === 0) return "outside";
    const [sure, never] = station.selectedOptions[0].dataset.reach?.split(",").map(utc) ?? [];
    return !sure ? "none" : when < sure ? "reaches" : when < never ? "unsure" : "short";
  }

  function update() {
    const { call, station, date, time } = form;
    const answer = answerTo({ station, date, time });
    form.querySelector("span[data-last]").textContent = station.selectedOptions[0].dataset.last || "";
    for (const text of awardsite.all("#_missing [data-answer]")) text.hidden = text.dataset.answer !== answer;

    const letter = document.getElementById("_letter");
    const fields = /** @type {HTMLInputElement[]} */ ([...form.elements]);
    const facts = fields.map((field) => `${field.previousElementSibling.textContent}: ${field.value.trim()}`);
    const lines = [form.dataset.subject, "", ...facts];
    letter.hidden = !answer;
    letter.querySelector("textarea").value = lines.join("\n");
    /** @type {HTMLAnchorElement} */
    const link = letter.querySelector(".button");
    if (!link) return;
    const subject = `${form.dataset.subject} (${call.value.trim().toUpperCase() || station.value})`;
    link.href = `${link.href.split("?")[0]}?subject=${encodeURIComponent(subject)}&body=${encodeURIComponent(lines.join("\r\n"))}`;
    link.classList.toggle("quiet", answer !== "reaches");
  }

  form.hidden = false;
  form.call.value ||= new URLSearchParams(location.search).get("call") || awardsite.remembered();
  form.oninput = form.onchange = update;
  // A browser that goes back to this page fills the fields in again without saying so.
  addEventListener("pageshow", update);
  update();
}
