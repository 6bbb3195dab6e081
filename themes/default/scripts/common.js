// The modules of this folder are joined into assets/site.js by site_builder/website/pages/scripts.py.
// They offer what they have as members of `awardsite`, where static/ and a site's own scripts find it too.

/** @type {Awardsite} */
export const awardsite = {
  root: new URL("..", /** @type {HTMLScriptElement} */ (document.currentScript).src),
  language: document.documentElement.lang,
  page: document.body.dataset.page,
  loaded: {},

  all: (selector) => Array.from(document.querySelectorAll(selector)),
  url: (path) => new URL(path, awardsite.root).href,

  // The last callsign stays in this browser alone.
  remember(callsign) {
    try {
      localStorage.setItem("awardsite.callsign", callsign);
    } catch {
      // A private window may refuse to keep it.
    }
  },
  remembered() {
    try {
      return localStorage.getItem("awardsite.callsign") || "";
    } catch {
      return "";
    }
  },

  save(parts, type, name) {
    const link = Object.assign(document.createElement("a"), { download: name });
    link.href = URL.createObjectURL(new Blob(parts, { type }));
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  },
};

for (const button of awardsite.all("[data-print]")) {
  button.hidden = false;
  button.onclick = () => print();
}

for (const button of awardsite.all("[data-copy]")) {
  const text = /** @type {HTMLTextAreaElement} */ (document.getElementById(button.dataset.copy));
  const label = button.textContent;
  button.hidden = false;
  button.onblur = () => (button.textContent = label);
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(text.value);
      button.textContent = button.dataset.done;
    } catch {
      // Where the browser refuses, the reader can copy the selected text.
      text.closest("details").open = true;
      text.focus();
      text.select();
    }
  };
}

// Another language keeps the place on the page, and the callsign that was searched for.
for (const link of awardsite.all(".languages a")) {
  link.onclick = () => Object.assign(link, { search: location.search, hash: location.hash });
}

for (const link of awardsite.all(".ranking a, .register a")) {
  if (link.textContent === awardsite.remembered()) link.closest("tr").classList.add("mine");
}
