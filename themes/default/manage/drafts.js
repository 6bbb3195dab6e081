// What the organiser has edited, and the change that follows from it.
import { isTable, site, slug, textIn, unusedName } from "./basics.js";
import { mailboxSteps } from "./mailbox-steps.js";
import { isEmptyTable, steps, test } from "./patches.js";
import { nameOfRegion, savedRegions } from "./region-names.js";
import { showUnsaved } from "./screen.js";

// One value inside a draft. Tables on the way to it are made when it is set.
export class Place {
  constructor(root, keys = []) {
    this.root = root;
    this.keys = keys;
  }
  at(...keys) {
    return new Place(this.root, [...this.keys, ...keys]);
  }
  get() {
    return this.keys.reduce((value, key) => value?.[key], this.root);
  }
  set(value) {
    if (value === undefined && this.get() === undefined) return;
    const table = this.keys.slice(0, -1).reduce((value, key) => (value[key] ??= {}), this.root);
    if (value === undefined) delete table[this.keys.at(-1)];
    else table[this.keys.at(-1)] = value;
    showUnsaved();
  }
}

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

export class EventDraft {
  // `event` is as the site has it; `like` names the event that a new one is a copy of.
  /** @param {SiteEvent} event @param {{ isNew?: boolean, like?: { like: string, start: string } }} origin */
  constructor(event, { isNew = false, like } = {}) {
    this.event = event;
    this.isNew = isNew;
    this.like = like;
    this.id = event.id;
    this.rules = structuredClone(event.rules);
    /** @type {Record<string, string>} */
    this.stories = {};
    /** @type {Record<string, File>} */
    this.pictures = {};
    /** @type {{ kind: string, row: Table }[]} */
    this.added = [];
    /** @type {SiteEvent["corrections"]} */
    this.undone = [];
    /** @type {string[]} */
    this.noted = [];
    /** @type {{ kind: string, row: Table, form?: string }} The correction that is in the form. */
    this.fresh = undefined;
    /** @type {{ added?: Table[], removed: number[] }} */
    this.notices = undefined;
    /** @type {string} The last day as it last was a whole date. */
    this.lastEnd = undefined;
    /** @type {{ before: Table, after: Table }} The rules just before and after the last day was taken away. */
    this.ending = undefined;
    this.backdrops = { ...site.backdrops[like?.like ?? event.id] };
    this.place = new Place(this.rules);
  }
  get title() {
    return textIn(this.rules.title) || this.id;
  }
  // Single callsigns: those that are listed, and those that fit a pattern and have sent a log.
  get stations() {
    const listed = Object.values(this.rules.stations ?? {}).flat();
    return [...new Set([...listed.filter((call) => !/[*?#!]/.test(call)), ...(this.event.unlisted ?? [])])];
  }
  // Pairs of a key and a name.
  get regions() {
    const saved = savedRegions(this.event);
    // An event with final results keeps the regions that the site had then.
    const isFrozen = this.event.regions && !this.event.rules.regions;
    const edited = this.rules.regions ?? (isFrozen || (drafts.settings.regions ?? site.usualRegions));
    if (!isTable(edited)) return saved;
    return Object.entries(edited).map(([key, region]) => [key, nameOfRegion(key, region, saved)]);
  }
  story(page, code) {
    const known = this.event.stories.find((story) => story.page === page && story.language === code);
    return known ?? { name: `${page}.${code}.md`, text: "", was: "" };
  }
  addPicture(file) {
    const ending = { "image/png": ".png", "image/webp": ".webp" }[file.type] ?? ".jpg";
    const stem = slug(file.name.replace(/\.\w+$/, "")) || "picture";
    const taken = [...this.event.pictures, ...Object.keys(this.pictures)];
    const name = unusedName(stem.replace(WINDOWS_DEVICE, "picture"), taken, ending);
    this.pictures[name] = file;
    return name;
  }
  mentions(name) {
    const stories = {
      ...Object.fromEntries(this.event.stories.map((story) => [story.name, story.text])),
      ...this.stories,
    };
    const inAStory = (text) => text === undefined || text.includes(name) || text.includes(encodeURI(name));
    return JSON.stringify(this.rules).includes(JSON.stringify(name)) || Object.values(stories).some(inAStory);
  }
  files() {
    const files = {};
    // An empty row stays, so that the reply can name it.
    const isLeftOut = (key, value) => key && !/^\d+$/.test(key) && isEmptyTable(value);
    const rules = JSON.parse(JSON.stringify(this.rules, (key, value) => (isLeftOut(key, value) ? undefined : value)));
    if (this.rules.regions) rules.regions = this.rules.regions; // an empty region takes everyone else
    files["event.toml"] =
      this.isNew && !this.like
        ? [test("", {}), { op: "add", path: "", value: rules }]
        : steps(this.event.rules, this.rules);
    const lastFirst = [...this.undone].sort((one, other) => other.index - one.index);
    files["corrections.toml"] = [
      ...lastFirst.flatMap(({ kind, index, row }) => [
        ...Object.entries(row).map(([key, value]) => test(`/${kind}/${index}/${key}`, value)),
        { op: "remove", path: `/${kind}/${index}` },
      ]),
      ...this.added.map(({ kind, row }) => ({ op: "add", path: `/${kind}/-`, value: row })),
    ];
    for (const [name, text] of Object.entries(this.stories)) {
      const old = this.event.stories.find((story) => story.name === name) ?? { text: "", was: "" };
      if (text.trim() !== old.text.trim()) files[name] = { text, was: old.was };
    }
    for (const [name, file] of Object.entries(this.pictures)) if (this.mentions(name)) files[name] = file;
    // Artwork that is no longer named would be published at its full size, as a picture of the story.
    for (const { artwork } of [this.event.rules.diplomas ?? {}, ...this.event.rules.awards]) {
      if (/^[^\\/]+\.(jpe?g|png|webp|gif)$/i.test(artwork) && !this.mentions(artwork)) files[artwork] = null;
    }
    const entries = Object.entries(files).map(([name, value]) => [`events/${this.id}/${name}`, value]);
    return [...(this.like ? [[`events/${this.id}`, this.like]] : []), ...entries];
  }
}

export const drafts = {
  /** @type {Map<string, EventDraft>} */
  events: new Map(),
  /** @type {Table} */
  settings: {},
  /** @type {Table} */
  mailbox: {},
  /** @type {string[]} */
  hide: [],
  /** @type {string[]} */
  show: [],
  handedOver: "",

  reset() {
    this.events = new Map(site.events.map((event) => [event.id, new EventDraft(event)]));
    Object.assign(this, { settings: structuredClone(site.settings), hide: [], show: [], handedOver: "" });
    this.mailbox = site.mailbox ? { address: site.mailbox } : {};
  },
  // By path. A picture is a File until the change is handed over.
  entries() {
    const settings = [
      ...steps(site.settings, this.settings),
      ...mailboxSteps(site.mailbox, this.mailbox),
      ...this.hide.map((value) => ({ op: "add", path: "/hidden/-", value })),
      ...this.show.map((value) => ({ op: "remove", path: "/hidden/-", value })),
    ];
    const all = [["site.toml", settings], ...[...this.events.values()].flatMap((draft) => draft.files())];
    return all.filter(([, value]) => !Array.isArray(value) || value.length);
  },
  // The change as JSON. entries.js provides it.
  /** @type {(convert: (file: File) => any) => Promise<string>} */
  text: undefined,
};
