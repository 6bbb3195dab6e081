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
    [award.value, number.value] = [id, wanted];
    const row = document.getElementById(`${id}:${wanted}`);
    nothing.hidden = Boolean(row);
    (row || form).scrollIntoView({ block: "center" });
  }

  form.onsubmit = (submission) => {
    submission.preventDefault();
    const wanted = parseInt(number.value.replace(/\s/g, "").match(/\d+/));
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
