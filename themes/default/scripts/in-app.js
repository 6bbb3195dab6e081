// The browsers inside Facebook's apps save no file that a script makes, so the page says how to get it.
import { awardsite } from "./common.js";
import { word } from "./assets.js";
import "./each.js";

if (/FBAN|FBAV|FB_IAB|Instagram/.test(navigator.userAgent)) {
  const notice = Object.assign(document.createElement("label"), { className: "notice in-app" });
  const address = Object.assign(document.createElement("textarea"), { readOnly: true, rows: 3, onfocus: () => address.select() });
  async function show(control) {
    const text = await word("inApp");
    address.value = location.href;
    notice.replaceChildren(text, address);
    (control.closest(".diploma") || control).after(notice);
  }

  let pressed;
  addEventListener("click", (press) => (pressed = /** @type {Element} */ (press.target).closest("a, button") || pressed), true);
  awardsite.save = () => show(pressed).then(() => address.focus());
  let isShown = false;
  awardsite.each("[data-parts], [data-blank]", (control) => {
    if (!isShown) show(control);
    isShown = true;
  });
}
