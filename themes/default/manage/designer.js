// The diploma designer: choose a picture, and move the fields into place.
import {
  COARSE_DPI, dotsPerInch, imageOf, legibleColour, linesOf, pageOf, qrShape, shrinkToFit, textShape, usualSize,
} from "./artwork.js";
import { _, button, card, el, fileUrl, filled, hint, isTable, listOf, reader, site, svg, textIn } from "./basics.js";
import { callsign, choice, colour, field, group, number, pictureButton, tick, UNREADABLE } from "./controls.js";
import { Design } from "./design.js";
import { Place } from "./drafts.js";
import { windowForm } from "./rules.js";
import { redraw } from "./screen.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

class Designer extends Design {
  drawSpot(key) {
    const [spot, handle, rules] = [this.spot(key), this.handles.get(key), this.draft.rules];
    if (!handle || !this.isShown(key)) return;
    const ink = spot.colour
      ? `#${spot.colour.replace("#", "")}`
      : key === "qr"
        ? "#000"
        : legibleColour(this.backdrop, spot);
    const lines = linesOf(key, spot, rules, this.award ?? rules.awards[0], this.trial.sample ?? "N0CALL");
    const shape = svg("g", {}, key === "qr" ? qrShape(spot, ink) : textShape(key, spot, lines, ink));
    // The frame stays, since a finger that drags would lose an element that is replaced.
    handle.firstChild.replaceWith(shape);
    for (const text of shape.querySelectorAll("text")) shrinkToFit(text, spot, pageOf(this.backdrop)[0]);
    const { x, y, width, height } = shape.getBBox();
    filled(handle.lastChild, { x: x - 2, y: y - 1, width: width + 4, height: height + 2 }, []);
    handle.classList.toggle("selected", key === this.selected);
    const faint = this.shown.filter((key) => this.isHardToRead(key)).map((key) => this.nameOf(key));
    this.warning.hidden = !faint.length;
    this.warning.textContent = _("Hard to read on this picture: %(fields)s. Choose another colour.", { fields: faint.join(", ") });
  }
  isHardToRead(key) {
    const digits = /^#?([\da-f]{3}|[\da-f]{6})$/i.exec(this.spot(key).colour)?.[1];
    // A page that is opened from a folder may not read the pictures of the site.
    const canSee = imageOf(this.backdrop).complete && !imageOf(this.backdrop).src.startsWith("file:");
    if (key === "qr" || !digits || !canSee) return false;
    const [red, green, blue] = digits.match(digits.length === 3 ? /./g : /../g).map((part) => parseInt(part.padEnd(2, part), 16));
    const brightness = 0.3 * red + 0.6 * green + 0.1 * blue;
    return legibleColour(this.backdrop, this.spot(key)) === "#ffffff" ? brightness < 100 : brightness > 190;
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
    for (const axis of ["x", "y"]) {
      /** @type {HTMLInputElement} */ (this.panel.querySelector(`[name=${axis}]`)).value = point[axis];
    }
  }

  handle(key) {
    const pointOf = ({ clientX, clientY }) =>
      new DOMPoint(clientX, clientY).matrixTransform(this.stage.getScreenCTM().inverse());
    const middle = pageOf(this.backdrop)[0] / 2;
    let grip;
    const onpointerdown = (event) => {
      event.preventDefault();
      this.select(key);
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
    const attributes = {
      class: "spot",
      tabindex: 0,
      role: "button",
      "aria-label": this.nameOf(key),
      "aria-describedby": "how-to-move",
    };
    const events = { onpointerdown, onpointermove, onlostpointercapture, onkeydown };
    const handle = svg("g", { ...attributes, ...events }, svg("g"), svg("rect", { class: "frame", rx: 1 }));
    return handle;
  }

  properties() {
    const key = this.selected;
    if (!this.isShown(key)) return "";
    const at = (name) => ({
      ...this.look.at(typeof key === "number" ? "texts" : "fields", key, name),
      get: () => this.spot(key)[name],
      set: (value) => {
        if (name !== "text" && (value === UNREADABLE || (value === undefined && /^[xy]$/.test(name)))) return;
        this.write(key, { [name]: value });
        this.drawSpot(key);
      },
    });
    const isText = key !== "qr";
    const wording = {
      get: () => textIn(at("text").get()),
      set: (text) => at("text").set(isTable(at("text").get()) ? { ...at("text").get(), [reader.code]: text } : text),
    };
    const remove = () => {
      const texts = this.ownTexts()
        .get()
        .filter((text, index) => index !== key);
      this.ownTexts().set(texts.length || this.award ? texts : undefined);
      this.selected = "callsign";
      redraw();
    };
    return el(
      "div",
      {},
      el("h3", {}, this.nameOf(key)),
      el(
        "div",
        { class: "pair" },
        number(_("Size"), at("size"), { value: at("size").get() ?? usualSize(key) }),
        colour(_("Colour"), at("colour"), isText ? legibleColour(this.backdrop, this.spot(key)) : "#000"),
        number(_("From the left (mm)"), at("x"), { name: "x" }),
        number(_("From the top (mm)"), at("y"), { name: "y" }),
      ),
      isText &&
        choice(_("Alignment"), at("align"), [
          ["", _("Centre")],
          ["left", _("Left")],
          ["right", _("Right")],
        ]),
      isText &&
        key !== "name" &&
        field(
          _("Text"),
          el("textarea", {
            rows: 2,
            value: wording.get(),
            placeholder: typeof key === "number" ? "" : `{${key}}`,
            oninput: ({ target }) => wording.set(target.value || undefined),
          }),
        ),
      typeof key === "number" && button(_("Remove"), remove, { class: "link" }),
    );
  }

  workbench() {
    const [width, height] = pageOf(this.backdrop);
    this.handles = new Map(this.shown.map((key) => [key, this.handle(key)]));
    this.stage = svg(
      "svg",
      { class: "stage", viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": _("Diploma") },
      svg("image", { href: fileUrl(this.backdrop.path), width, height, preserveAspectRatio: "none" }),
      svg("line", { class: "guide", x1: width / 2, x2: width / 2, y2: height }),
      [...this.handles.values()],
    );
    this.stage.style.maxWidth = `max(20rem, ${(80 * width) / height}vh)`;
    this.warning = el("p", { class: "notice", role: "status", hidden: true });
    this.panel = el("div", { class: "properties" }, this.properties());
    const onfocusin = ({ target }) =>
      this.handles.forEach((handle, key) => handle === target && key !== this.selected && this.select(key));
    // Text can be measured once it is on the page, and again when its font has come.
    queueMicrotask(() => this.drawSpots());
    document.fonts.onloadingdone = imageOf(this.backdrop).onload = () => this.drawSpots();
    const fonts = Object.keys(site.fonts).map((name) => document.fonts.load(`1em diploma-${name}`));
    Promise.allSettled(fonts).then(() => this.drawSpots());
    const addText = (text) => () => {
      this.selected = this.ownTexts().get().length;
      this.ownTexts()
        .at(this.selected)
        .set({ text, ...this.firstSpot(this.selected) });
      redraw();
    };
    const lacksEndorsements =
      (this.award ? [this.award] : this.draft.rules.awards).some((award) => award.step || listOf(award.endorsements).length) &&
      !JSON.stringify([this.setting("texts"), this.setting("fields")]).includes("{endorsements}");
    const adders = [
      lacksEndorsements && button(`+ ${_("Endorsement")}`, addText("{endorsements}")),
      button(`+ ${_("Text")}`, addText(_("Text"))),
    ];
    const toggles = site.choices.fields.map((key) =>
      tick(this.nameOf(key), this.isShown(key), (on) => (this.show(key, on), redraw()), {
        disabled: key === "callsign" && this.isShown(key),
      }),
    );
    const sample = { get: () => this.trial.sample, set: (value) => ((this.trial.sample = value), this.drawSpots()) };
    return [
      el(
        "p",
        { class: "hint", id: "how-to-move" },
        _("Drag each field into place, or choose it and use the arrow keys. With Shift they move it further."),
      ),
      el("div", { class: "workbench" }, el("div", { onfocusin }, this.stage), this.panel),
      this.warning,
      group(_("On the diploma"), el("div", { class: "chips" }, toggles, adders)),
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
    return card(
      _("Diploma"),
      (awards.length > 1 || rules.awards[0].artwork || rules.awards[0].fields) &&
        choice(_("Design for"), new Place(this.trial, ["award"]), [["", _("All awards")], ...awards], { then: redraw }),
      !artwork &&
        hint(
          _(
            "The diploma has the built-in design. To use your own artwork, choose a full-page picture with room for the callsign.",
          ),
        ),
      artwork && !backdrop && hint(_("To move the fields of this diploma, choose its picture again.")),
      el(
        "p",
        { class: "adders" },
        pictureButton(
          artwork ? _("Choose another picture") : _("Choose a picture"),
          (file, image) => (this.choose(file, image), redraw()),
          artwork ? "quiet" : "",
        ),
        this.look.at("artwork").get() && button(_("Remove the picture"), dropArtwork, { class: "link" }),
      ),
      dpi < COARSE_DPI &&
        el(
          "p",
          { class: "notice", role: "status" },
          _(
            "This picture will look blurred in print (%(dpi)s dots per inch). Use one whose longer side has about 3500 pixels.",
            { dpi },
          ),
        ),
      backdrop
        ? this.workbench()
        : specimen &&
            (artwork || wasBuiltIn) &&
            el("img", { class: "specimen", src: fileUrl(specimen), alt: _("Diploma") }),
    );
  }
}

export const diplomaForm = (draft) => [(draft.designer ??= new Designer(draft)).form(), windowForm(draft)];
