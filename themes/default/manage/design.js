// The keys of event.toml that place things on artwork, for all awards or for one.
import { legibleColour, pageOf, shareOf, usualSize } from "./artwork.js";
import { _, inFirstLanguage, isTable, site, textIn } from "./basics.js";

const FIELD_NAMES = {
  callsign: _("Callsign"),
  name: _("Holder's name"),
  number: _("Number"),
  points: _("Points"),
  contacts: _("Contacts"),
  rank: _("Rank"),
  place: _("Place won"),
  date: _("Date"),
  award: _("Award"),
  event: _("Event"),
  qr: _("QR code"),
};
// Where a field first appears, as shares of the page.
const FIRST_PLACES = {
  callsign: [0.5, 0.52],
  name: [0.5, 0.6],
  number: [0.25, 0.86],
  points: [0.5, 0.86],
  contacts: [0.5, 0.78],
  rank: [0.25, 0.78],
  place: [0.5, 0.68],
  date: [0.75, 0.7],
  award: [0.5, 0.3],
  event: [0.5, 0.16],
  qr: [0.82, 0.76],
};
const tenths = (length) => Math.round(length * 10) / 10;

export class Design {
  /** @param {import("./drafts.js").EventDraft} draft */
  constructor(draft) {
    this.draft = draft;
    /** @type {string | number} */
    this.selected = "callsign";
    /** @type {{ sample?: string, award?: string }} */
    this.trial = { sample: "N0CALL" };
  }
  // The award that has a look of its own, if one is chosen.
  get award() {
    return this.draft.rules.awards.find(({ id }) => id === this.trial.award);
  }
  get look() {
    return this.award
      ? this.draft.place.at("awards", this.draft.rules.awards.indexOf(this.award))
      : this.draft.place.at("diplomas");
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
    this.write(
      key,
      on && !isPlaced ? { ...this.firstSpot(key), text: label, show: undefined } : { show: on ? undefined : false },
    );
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
    this.followBackdrop();
    // Several awards on one picture would look the same without their names.
    if (!this.award && this.draft.rules.awards.length > 1 && !this.spot("award")) this.show("award", true);
    if (!this.isShown("callsign")) for (const key of ["number", "points", "qr", "callsign"]) this.show(key, true);
  }

  // Text in one of the two colours that the page chooses takes the one that suits the new picture.
  followBackdrop() {
    for (const key of this.shown.filter((key) => key !== "qr" && /^#(17222d|ffffff)$/i.test(this.spot(key).colour))) {
      const colour = legibleColour(this.backdrop, this.spot(key));
      if (colour !== this.spot(key).colour) this.write(key, { colour });
    }
    for (const { id, artwork } of this.award ? [] : this.draft.rules.awards) {
      if (!artwork) Object.assign(new Design(this.draft), { trial: { award: id } }).followBackdrop();
    }
  }
}
