// "My contact is missing": says whether the activator's log reaches the contact, and then writes the mail.
"use strict";
{
  const form = document.getElementById("_missing");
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
    const fields = form.elements;
    const answer = answerTo(fields);
    form.querySelector("span[data-last]").textContent = fields.station.selectedOptions[0].dataset.last || "";
    for (const text of form.querySelectorAll("[data-answer]")) text.hidden = text.dataset.answer !== answer;

    const letter = document.getElementById("_letter");
    const facts = [...fields].map((field) => `${field.previousElementSibling.textContent}: ${field.value.trim()}`);
    const lines = [form.dataset.subject, "", ...facts];
    letter.hidden = !answer;
    letter.querySelector("textarea").value = lines.join("\n");
    const link = letter.querySelector(".button");
    if (!link) return;
    const subject = `${form.dataset.subject} (${fields.call.value.trim().toUpperCase() || fields.station.value})`;
    link.href = `${link.href.split("?")[0]}?subject=${encodeURIComponent(subject)}&body=${encodeURIComponent(lines.join("\r\n"))}`;
    link.classList.toggle("quiet", answer !== "reaches");
  }

  form.hidden = false;
  form.elements.call.value ||= new URLSearchParams(location.search).get("call") || awardsite.remembered();
  form.oninput = form.onchange = update;
  // A browser that goes back to this page fills the fields in again without saying so.
  addEventListener("pageshow", update);
  update();
}
