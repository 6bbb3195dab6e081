// Looks up a diploma's number in the register.
import { awardsite } from "./common.js";

for (const form of /** @type {HTMLFormElement[]} */ (awardsite.all("form.checker"))) {
  const { award, number } = form;
  /** @type {HTMLElement} */
  const nothing = form.querySelector(".notice");
  form.hidden = false;

  function showRow() {
    const [, id, wanted] = decodeURIComponent(location.hash).match(/^#(.+):(\d+)$/) || [];
    if (!id) return;
    const row = document.getElementById(`${id}:${wanted}`);
    [award.value, number.value] = [id, row ? row.firstElementChild.textContent.trim() : wanted];
    nothing.hidden = Boolean(row);
    (row || form).scrollIntoView({ block: "center" });
  }

  // An event from before the site lists its numbers, which may be any text. Its rows go by their turn in that list.
  function wantedRow() {
    const { numbers } = award.selectedOptions[0].dataset;
    if (numbers === undefined) return parseInt(number.value.replace(/\s/g, "").match(/\d+/));
    const parts = (/** @type {string} */ text) => (text.toUpperCase().match(/\d+|\p{L}+/gu) || []).map((part) => part.replace(/^0+\B/, ""));
    const typed = parts(number.value).join(" ");
    const listed = numbers.split("\t").map(parts);
    // 3 finds 3/2024 too.
    const turnOf = (/** @type {(own: string[]) => boolean} */ fits) => listed.findIndex(fits) + 1;
    return typed ? turnOf((own) => own.join(" ") === typed) || turnOf((own) => own.find((part) => /\d/.test(part)) === typed) : 0;
  }

  form.onsubmit = (submission) => {
    submission.preventDefault();
    const wanted = wantedRow();
    const page = String(Math.ceil(wanted / Number(form.dataset.pageSize)));
    const position = award.selectedOptions[0].dataset.pages.split(" ").indexOf(page);
    nothing.hidden = position >= 0;
    if (position < 0) return;
    const path = position ? `register/${award.value}/${page}.html` : "";
    const target = new URL(`${path}#${award.value}:${wanted}`, new URL(form.dataset.front, location.href)).href;
    target === location.href ? showRow() : (location.href = target);
  };
  addEventListener("hashchange", showRow);
  showRow();
}
