// Looks up a diploma's number in the register.
import { awardsite } from "./common.js";

for (const form of /** @type {HTMLFormElement[]} */ (awardsite.all("form.checker"))) {
  const { award, number } = form;
  /** @type {HTMLElement} */
  const nothing = form.querySelector(".notice");
  /** @type {HTMLElement} */
  const earlier = form.querySelector("[data-earlier]");
  form.hidden = false;

  function tell(isFound, wanted) {
    const isEarlier = Boolean(earlier) && wanted > 0 && wanted < Number(award.selectedOptions[0]?.dataset.first);
    nothing.hidden = isFound || isEarlier;
    if (earlier) earlier.hidden = isFound || !isEarlier;
  }

  // Where the chosen award's row of that number would be; null if there is no such page.
  function addressOf(wanted) {
    const page = String(Math.ceil(wanted / Number(form.dataset.pageSize)));
    const position = award.selectedOptions[0].dataset.pages.split(" ").indexOf(page);
    const path = position ? `register/${award.value}/${page}.html` : "";
    return position < 0 ? null : new URL(`${path}#${award.value}:${wanted}`, new URL(form.dataset.front, location.href)).href;
  }

  function showRow() {
    const [, id, wanted] = decodeURIComponent(location.hash).match(/^#(.+):(\d+)$/) || [];
    if (!id) return;
    const row = document.getElementById(`${id}:${wanted}`);
    [award.value, number.value] = [id, row ? row.firstElementChild.textContent.trim() : wanted];
    const elsewhere = !row && award.value === id && addressOf(Number(wanted));
    if (elsewhere && elsewhere !== location.href) return location.replace(elsewhere);
    tell(Boolean(row), Number(wanted));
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
    const target = addressOf(wantedRow());
    tell(Boolean(target), wantedRow());
    if (!target) return;
    target === location.href ? showRow() : (location.href = target);
  };
  addEventListener("hashchange", showRow);
  showRow();
}
