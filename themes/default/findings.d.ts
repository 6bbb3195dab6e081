/** What site_builder/website/manage/findings.py adds to a saved event, for the screens of its jobs. */
interface SiteEvent {
  stopped?: { call: string; day: string }[];
  takesLogs?: boolean;
  isSentTo?: boolean;
  renumberings?: number;
  numbered?: string[];
  logs?: { whose: string; call: string; contacts: number; uploads: Table[] }[];
}
