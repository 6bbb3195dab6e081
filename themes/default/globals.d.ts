// The two names that reach scripts without an import. Only the type check reads this file.

/** What assets/site.js offers. The optional members are added by the module that is named. */
interface Awardsite {
  root: URL;
  language: string;
  page: string | undefined;
  /** The files under search/ and assets/words/ put themselves here. */
  loaded: Record<string, any>;
  all<E extends Element = HTMLElement>(selector: string): E[];
  url(path: string): string;
  remember(callsign: string): void;
  remembered(): string;
  save(parts: BlobPart[], type: string, name: string): void;
  /** scripts/each.js */
  each?<E extends Element = HTMLElement>(selector: string, task: (element: E) => void): void;
  /** scripts/each.js */
  added?(parent: Element): void;
  /** scripts/archive.js */
  archivedEntry?(event: string, callsign: string): Promise<HTMLElement>;
  callsigns?: import("./scripts/callsigns.js").Callsigns;
  files?: import("./scripts/diploma-files.js").Files;
}
declare const awardsite: Awardsite;

/** A table of one of the site's TOML files, as it is written. The builder checks it, and the page does not. */
type Table = Record<string, any>;

type ElementMaker<Tags> = <K extends keyof Tags>(tag: K, attributes?: object, ...children: unknown[]) => Tags[K];

/** A problem in finished words. */
interface Problem {
  place: string;
  cause: string;
  fix: string;
  path?: string;
  pointer?: string;
  label?: string;
  /** The screen and the place of its field, if they do not follow from `path` and `pointer`. */
  where?: { route: string[]; root?: object; keys?: any[] };
  /** Of a warning from the build, by language. */
  words?: Record<string, { cause: string; fix: string; label: string }>;
}

interface SiteLanguage {
  code: string;
  name: string;
  regions: Record<string, string>;
  phrases: Record<string, string>;
  continents: [string, string][];
  countries: [number, string][];
}

interface Story {
  name: string;
  page?: string;
  language?: string;
  text?: string;
  was?: string;
}

interface SiteEvent {
  id: string;
  given?: boolean;
  phase: string;
  /** The first and the last. A permanent award has only the first. */
  days?: string[];
  needsOperators?: boolean;
  rules: Table;
  regions?: Record<string, [string, string][]> | null;
  /** One whose day has not come has no text. */
  notices?: Table[];
  unlisted?: string[];
  stories: Story[];
  pictures: string[];
  specimens: Record<string, string>;
  silent: string[];
  miscopies: { logged: string; correct: string; station: string; times?: number; time?: string; inOwnLog?: boolean }[];
  corrections: { kind: string; index: number; row: Table }[];
  warnings: Problem[];
  stopped?: { call: string; day: string }[];
  takesLogs?: boolean;
  isSentTo?: boolean;
  renumberings?: number;
  numbered?: string[];
  logs?: { whose: string; call: string; contacts: number; uploads: Table[] }[];
}

interface Backdrop {
  path: string;
  pixels?: number[];
  millimetres?: number[];
  image?: HTMLImageElement;
}

type Choice = "bands" | "modes" | "repeat" | "per" | "distinct" | "via" | "multipliers" | "endorsements" | "holders";

/** assets/manage/data.js, which site_builder/website/manage/jobs.py writes. */
declare const organiserData: {
  settings: Table;
  languages: SiteLanguage[];
  regions: string[];
  usualRegions: Table;
  repository: string | null;
  form: string | null;
  mailbox: string | null;
  today: string;
  choices: Record<Choice | "fields", string[]> & { defaults: Table };
  withHolders: string[];
  usualFonts: Record<string, string>;
  warnings: Problem[];
  events: SiteEvent[];
  backdrops: Record<string, Record<string, Backdrop>>;
  fonts: Record<string, string>;
};
