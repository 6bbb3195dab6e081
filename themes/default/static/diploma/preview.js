// Shows a holder their own diploma, with a field for their name and a button that saves it as a picture.
// Where that cannot be done, the plain download stays.
/* global awardsite */
// The other modules are loaded in the version of this one.
const [names, pictures] = /** @type {[typeof import("./name.js"), typeof import("./picture.js")]} */ (
  await Promise.all(["name", "picture"].map((name) => import(`./${name}.js${new URL(import.meta.url).search}`)))
);

const LONGEST_NAME = 80;
const PREVIEW_SCALE = 0.6;
const { files } = awardsite;
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// A span says which bytes of the file are the picture.
async function imageOf([path, , , span], hash) {
  const part = span && (await (await files.fetch(path)).blob()).slice(span[0], span[1], "image/jpeg");
  const image = make("img", { src: part ? URL.createObjectURL(part) : awardsite.url(`${path}?${hash}`) });
  await image.decode().finally(() => part && URL.revokeObjectURL(image.src));
  return image;
}

// Its first layer fills the page.
async function pictureOf({ layers, pixels: [width, height], hash }) {
  const [first, ...others] = await Promise.all(layers.map((layer) => imageOf(layer, hash)));
  const canvas = make("canvas", { width, height });
  const pen = Object.assign(canvas.getContext("2d"), { imageSmoothingQuality: "high" });
  pen.drawImage(first, 0, 0, width, height);
  others.forEach((image, index) => pen.drawImage(image, ...layers[index + 1].slice(1, 3)));
  return canvas;
}

async function load(control) {
  const blank = await (await files.fetch(`specimens/${control.dataset.blank}/blank.json`)).json();
  const [stamp, picture] = await Promise.all([files.stamp(control, blank.baseSize), pictureOf(blank)]);
  return { blank, picture, stamp: await pictures.readStamp(stamp, blank) };
}

// The points may have changed since the page was opened, so the name is set into the stamp that is saved.
async function namedPdf(control, blank, typed) {
  const published = await files.bytes(new Blob(await files.pdf(control)));
  const diploma = { blank, stamp: await pictures.readStamp(published.subarray(blank.baseSize), blank) };
  return [published, names.update(await names.set(typed, diploma), diploma)];
}

// One name serves all the diplomas of a page.
const fields = [];
function nameField(words, changed) {
  const input = make("input", { name: "name", maxLength: LONGEST_NAME, autocomplete: "name", value: fields[0]?.input.value ?? "" });
  // Some browsers send what they check for spelling to their makers.
  input.spellcheck = false;
  input.oninput = () => {
    for (const field of fields) {
      if (field.input !== input) field.input.value = input.value;
      field.changed();
    }
  };
  fields.push({ input, changed });
  const label = make("label", { textContent: words.name });
  label.append(input, make("small", { textContent: words.private }));
  return { label, input };
}

function show(control, diploma) {
  const { blank } = diploma;
  const words = blank.words[awardsite.language];
  const fileName = control.dataset.name || control.download;
  const preview = make("canvas");
  const notice = make("p", { className: "notice" });
  const asPicture = make("button", { className: "quiet", textContent: words.picture });
  const field = blank.name && nameField(words, () => attempt(refresh));
  const typed = () => field?.input.value ?? "";
  notice.setAttribute("role", "alert");
  preview.setAttribute("role", "img");

  function say(text) {
    notice.textContent = text;
    asPicture.after(notice);
  }
  const attempt = (work) => work().catch(() => say(words.failed));

  async function refresh() {
    const text = typed();
    const name = await names.set(text, diploma);
    if (text !== typed()) return name;
    field?.input.setAttribute("aria-invalid", Boolean(name?.lacking));
    if (name?.lacking) say(words.lacking.replace("%(characters)s", () => name.lacking.join(" ")));
    else notice.remove();
    preview.setAttribute("aria-label", [words.preview, name?.text].filter(Boolean).join(": "));
    pictures.draw(preview, diploma, name, PREVIEW_SCALE);
    return name;
  }

  // The points may have changed since the page was opened, and the picture must say what the PDF does.
  async function renew() {
    diploma.stamp = await pictures.readStamp(await files.stamp(control, blank.baseSize), blank);
    return refresh();
  }

  async function saving(button, save) {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    await attempt(async () => {
      const text = typed();
      const name = await renew();
      if (name?.lacking) field.input.focus();
      else await save(name, text);
    });
    button.ariaBusy = null;
  }

  async function savePicture(name) {
    const jpeg = await new Promise((done) => pictures.draw(make("canvas"), diploma, name).toBlob(done, "image/jpeg", 0.92));
    awardsite.save([jpeg], "image/jpeg", fileName.replace(/pdf$/, "jpg"));
  }

  async function savePdf(name, text) {
    awardsite.save(await (name ? namedPdf(control, blank, text) : files.pdf(control)), "application/pdf", fileName);
  }

  // First, so that a stamp which cannot be drawn leaves the page as it was.
  pictures.draw(preview, diploma, undefined, PREVIEW_SCALE);
  const plainDownload = control.onclick;
  control.onclick = (event) => {
    if (typed().trim()) {
      event.preventDefault();
      return saving(control, savePdf);
    }
    // An address that is new is in no cache.
    if (control.href) control.search = Date.now();
    renew().catch(console.warn);
    plainDownload?.(event);
  };
  asPicture.onclick = () => saving(asPicture, savePicture);
  control.before(...(field ? [field.label] : []));
  control.after(asPicture);
  control.parentElement.prepend(preview);
  control.parentElement.classList.add("shown");
  if (field) awardsite.added(field.label);
  return attempt(refresh);
}

// A page may hold the diplomas of many years, so each waits until it is near.
const watcher = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      watcher.unobserve(target);
      load(target).then((diploma) => show(target, diploma)).catch(console.warn);
    }
  },
  { rootMargin: "600px" },
);
awardsite.each("[data-blank]", (control) => watcher.observe(control));

export {};
