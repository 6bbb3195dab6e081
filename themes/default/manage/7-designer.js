// The diploma designer: choose a picture, and move the fields into place.
const FIELD_NAMES = {
  callsign: _("Callsign"), name: _("Holder's name"), number: _("Number"), points: _("Points"), contacts: _("Contacts"), rank: _("Rank"),
  place: _("Place won"), date: _("Date"), award: _("Award"), event: _("Event"), qr: _("QR code"),
};
// Where a field first appears, as shares of the page.
const FIRST_PLACES = {
  callsign: [0.5, 0.52], name: [0.5, 0.6], number: [0.25, 0.86], points: [0.5, 0.86], contacts: [0.5, 0.78], rank: [0.25, 0.78],
  place: [0.5, 0.68], date: [0.75, 0.7], award: [0.5, 0.3], event: [0.5, 0.16], qr: [0.82, 0.76],
};
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const tenths = (length) => Math.round(length * 10) / 10;

class Designer {
  constructor(draft) {
    Object.assign(this, { draft, selected: "callsign", trial: { sample: "N0CALL" } });
  }
  // The award that has a look of its own, if one is chosen.
  get award() {
    return this.draft.rules.awards.find(({ id }) => id === this.trial.award);
  }
  get look() {
    return this.award ? this.draft.place.at("awards", this.draft.rules.awards.indexOf(this.award)) : this.draft.place.at("diplomas");
  }
  setting(key) {
    return this.look.at(key).get() ?? this.draft.rules.diplomas?.[key];
  }
  get backdrop() {
    return this.draft.backdrops[this.setting("artwork")];
  }

  // A field goes by its name, and a free text by its index. An award's keys replace those of the event.
  spot(key) {
    if (typeof key === "number") return this.setting("texts")?.[key];
    const asTable = (value) => (typeof value === "boolean" ? { show: value } : value);
    const [general, own] = [this.draft.rules.diplomas, this.award].map((look) => asTable(look?.fields?.[key]));
    return own ? { ...general, show: true, ...own } : general;
  }
  isShown(key) {
    const spot = this.spot(key);
    return spot?.x !== undefined && spot.y !== undefined && spot.show !== false;
  }
  get shown() {
    return [...site.choices.fields, ...(this.setting("texts") ?? []).keys()].filter((key) => this.isShown(key));
  }
  nameOf(key) {
    return typeof key === "number" ? `“${textIn(this.spot(key).text).slice(0, 30)}”` : (FIELD_NAMES[key] ?? key);
  }
  ownTexts() {
    if (!this.look.at("texts").get()) this.look.at("texts").set(structuredClone(this.setting("texts") ?? []));
    return this.look.at("texts");
  }
  write(key, values) {
    const place = typeof key === "number" ? this.ownTexts().at(key) : this.look.at("fields", key);
    if (!isTable(place.get())) place.set({});
    for (const [name, value] of Object.entries(values)) place.at(name).set(value);
  }
  inside(key, x, y) {
    const [[width, height], spot] = [pageOf(this.backdrop), this.spot(key) ?? {}];
    const side = key === "qr" ? (spot.size ?? usualSize(key)) : 0;
    const within = (value, least, most) => Math.min(Math.max(tenths(value), Math.ceil(least)), Math.floor(most));
    return { x: within(x, side * shareOf(spot), width - side * (1 - shareOf(spot))), y: within(y, 0, height - side) };
  }
  firstSpot(key) {
    const [[width, height], [across, down]] = [pageOf(this.backdrop), FIRST_PLACES[key] ?? [0.5, 0.4]];
    const point = this.inside(key, Math.round(across * width), Math.round(down * height));
    return key === "qr" ? point : { ...point, colour: legibleColour(this.backdrop, point) };
  }
  show(key, on) {
    const isPlaced = this.spot(key)?.x !== undefined;
    const label = { number: inFirstLanguage("No. {number}"), points: inFirstLanguage("Points: {points}") }[key];
    this.write(key, on && !isPlaced ? { ...this.firstSpot(key), text: label, show: undefined } : { show: on ? undefined : false });
    if (on && !this.isShown(key)) this.write(key, { show: true });
    if (on) this.selected = key;
  }

  choose(file, image) {
    const [before, name] = [this.backdrop && pageOf(this.backdrop), this.draft.addPicture(file)];
    this.draft.backdrops[name] = { path: image.src, image, pixels: [image.naturalWidth, image.naturalHeight] };
    this.look.at("artwork").set(name);
    const after = pageOf(this.backdrop);
    const [across, down] = after.map((length, axis) => (before ? length / before[axis] : 1));
    for (const key of this.shown) {
      const { x, y } = this.spot(key);
      const moved = this.inside(key, x * across, y * down);
      if (moved.x !== x || moved.y !== y) this.write(key, moved);
    }
    if (!this.isShown("callsign")) for (const key of ["number", "points", "qr", "callsign"]) this.show(key, true);
    redraw();
  }

  drawSpot(key) {
    const [spot, handle, rules] = [this.spot(key), this.handles.get(key), this.draft.rules];
    if (!handle || !this.isShown(key)) return;
    const ink = spot.colour ? `#${spot.colour.replace("#", "")}` : key === "qr" ? "#000" : legibleColour(this.backdrop, spot);
    const lines = linesOf(key, spot, rules, this.award ?? rules.awards[0], this.trial.sample ?? "N0CALL");
    const shape = svg("g", {}, key === "qr" ? qrShape(spot, ink) : textShape(key, spot, lines, ink));
    // The frame stays, since a finger that drags would lose an element that is replaced.
    handle.firstChild.replaceWith(shape);
    for (const text of shape.querySelectorAll("text")) shrinkToFit(text, spot, pageOf(this.backdrop)[0]);
    const { x, y, width, height } = shape.getBBox();
    filled(handle.lastChild, { x: x - 2, y: y - 1, width: width + 4, height: height + 2 }, []);
    handle.classList.toggle("selected", key === this.selected);
  }
  drawSpots() {
    for (const key of this.handles.keys()) this.drawSpot(key);
  }
  select(key) {
    this.selected = key;
    for (const [other, handle] of this.handles) handle.classList.toggle("selected", other === key);
    this.panel.replaceChildren(this.properties());
  }
  move(key, x, y) {
    const point = this.inside(key, x, y);
    this.write(key, point);
    this.drawSpot(key);
    for (const axis of ["x", "y"]) this.panel.querySelector(`[name=${axis}]`).value = point[axis];
  }

  handle(key) {
    const pointOf = ({ clientX, clientY }) => new DOMPoint(clientX, clientY).matrixTransform(this.stage.getScreenCTM().inverse());
    const middle = pageOf(this.backdrop)[0] / 2;
    let grip;
    const onpointerdown = (event) => {
      event.preventDefault();
      handle.focus({ preventScroll: true });
      handle.setPointerCapture(event.pointerId);
      grip = { x: this.spot(key).x - pointOf(event).x, y: this.spot(key).y - pointOf(event).y };
    };
    const onpointermove = (event) => {
      if (!grip) return;
      const [x, y] = [pointOf(event).x + grip.x, pointOf(event).y + grip.y];
      const snaps = Math.abs(x - middle) < 1.5;
      this.stage.classList.toggle("centred", snaps);
      this.move(key, snaps ? middle : x, y);
    };
    const onlostpointercapture = () => {
      grip = undefined;
      this.stage.classList.remove("centred");
    };
    const onkeydown = (event) => {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      const [across, down] = ARROWS[event.key].map((step) => step * (event.shiftKey ? 10 : 1));
      this.move(key, this.spot(key).x + across, this.spot(key).y + down);
    };
    const attributes = { class: "spot", tabindex: 0, role: "button", "aria-label": this.nameOf(key), "aria-describedby": "how-to-move" };
    const events = { onpointerdown, onpointermove, onlostpointercapture, onkeydown };
    const handle = svg("g", { ...attributes, ...events }, svg("g"), svg("rect", { class: "frame", rx: 1 }));
    return handle;
  }

  properties() {
    const key = this.selected;
    if (!this.isShown(key)) return "";
    const at = (name) => ({
      keys: [key, name],
      get: () => this.spot(key)[name],
      set: (value) => {
        if (name !== "text" && (value === UNREADABLE || (value === undefined && /^[xy]$/.test(name)))) return;
        this.write(key, { [name]: value });
        this.drawSpot(key);
      },
    });
    const isText = key !== "qr";
    const wording = { get: () => textIn(at("text").get()), set: (text) => at("text").set(isTable(at("text").get()) ? { ...at("text").get(), [reader.code]: text } : text) };
    const remove = () => {
      const texts = this.ownTexts().get().filter((text, index) => index !== key);
      this.ownTexts().set(texts.length || this.award ? texts : undefined);
      this.selected = "callsign";
      redraw();
    };
    return el("div", {}, el("h3", {}, this.nameOf(key)),
      el("div", { class: "pair" },
        number(_("Size"), at("size"), { value: at("size").get() ?? usualSize(key) }),
        colour(_("Colour"), at("colour"), isText ? legibleColour(this.backdrop, this.spot(key)) : "#000"),
        number(_("From the left (mm)"), at("x"), { name: "x" }),
        number(_("From the top (mm)"), at("y"), { name: "y" }),
      ),
      isText && choice(_("Alignment"), at("align"), [["", _("Centre")], ["left", _("Left")], ["right", _("Right")]]),
      isText && key !== "name" && field(_("Text"), el("textarea", {
        rows: 2, value: wording.get(), placeholder: typeof key === "number" ? "" : `{${key}}`, oninput: ({ target }) => wording.set(target.value || undefined),
      })),
      typeof key === "number" && button(_("Remove"), remove, { class: "link" }),
    );
  }

  workbench() {
    const [width, height] = pageOf(this.backdrop);
    this.handles = new Map(this.shown.map((key) => [key, this.handle(key)]));
    this.stage = svg("svg", { class: "stage", viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": _("Diploma") },
      svg("image", { href: fileUrl(this.backdrop.path), width, height, preserveAspectRatio: "none" }),
      svg("line", { class: "guide", x1: width / 2, x2: width / 2, y2: height }),
      [...this.handles.values()],
    );
    this.stage.style.maxWidth = `max(20rem, ${(80 * width) / height}vh)`;
    this.panel = el("div", { class: "properties" }, this.properties());
    const onfocusin = ({ target }) => this.handles.forEach((handle, key) => handle === target && key !== this.selected && this.select(key));
    // Text can be measured once it is on the page, and again when its font has come.
    queueMicrotask(() => this.drawSpots());
    document.fonts.onloadingdone = imageOf(this.backdrop).onload = () => this.drawSpots();
    const fonts = Object.keys(site.fonts).map((name) => document.fonts.load(`1em diploma-${name}`));
    Promise.allSettled(fonts).then(() => this.drawSpots());
    const addText = () => {
      this.selected = this.ownTexts().get().length;
      this.ownTexts().at(this.selected).set({ text: _("Text"), ...this.firstSpot(this.selected) });
      redraw();
    };
    const toggles = site.choices.fields.map((key) =>
      tick(this.nameOf(key), this.isShown(key), (on) => (this.show(key, on), redraw()), { disabled: key === "callsign" && this.isShown(key) }),
    );
    const sample = { get: () => this.trial.sample, set: (value) => ((this.trial.sample = value), this.drawSpots()) };
    return [
      el("p", { class: "hint", id: "how-to-move" }, _("Drag each field into place, or choose it and use the arrow keys. With Shift they move it further.")),
      el("div", { class: "workbench" }, el("div", { onfocusin }, this.stage), this.panel),
      group(_("On the diploma"), el("div", { class: "chips" }, toggles, button(`+ ${_("Text")}`, addText))),
      callsign(_("Try another callsign"), sample),
    ];
  }

  form() {
    const { rules, event } = this.draft;
    const [artwork, backdrop] = [this.setting("artwork"), this.backdrop];
    const specimen = event.specimens[(this.award ?? rules.awards[0]).id];
    const wasBuiltIn = ![event.rules.diplomas, ...event.rules.awards].some((look) => look?.artwork);
    const dropArtwork = () => {
      for (const key of ["artwork", "fields", "texts"]) this.look.at(key).set(undefined);
      redraw();
    };
    const awards = rules.awards.map(({ id, title }) => [id, textIn(title)]);
    const dpi = backdrop ? dotsPerInch(backdrop) : Infinity;
    return card(_("Diploma"),
      (awards.length > 1 || rules.awards[0].artwork || rules.awards[0].fields) &&
        choice(_("Design for"), new Place(this.trial, ["award"]), [["", _("All awards")], ...awards], { then: redraw }),
      !artwork && hint(_("The diploma has the built-in design. To use your own artwork, choose a full-page picture with room for the callsign.")),
      artwork && !backdrop && hint(_("To move the fields of this diploma, choose its picture again.")),
      el("p", { class: "adders" },
        pictureButton(artwork ? _("Choose another picture") : _("Choose a picture"), (file, image) => this.choose(file, image), artwork ? "quiet" : ""),
        this.look.at("artwork").get() && button(_("Remove the picture"), dropArtwork, { class: "link" }),
      ),
      dpi < COARSE_DPI && el("p", { class: "notice", role: "status" },
        _("This picture will look blurred in print (%(dpi)s dots per inch). Use one whose longer side has about 3500 pixels.", { dpi }),
      ),
      backdrop ? this.workbench() : specimen && (artwork || wasBuiltIn) && el("img", { class: "specimen", src: fileUrl(specimen), alt: _("Diploma") }),
    );
  }
}

const diplomaForm = (draft) => [(draft.designer ??= new Designer(draft)).form(), windowForm(draft)];
