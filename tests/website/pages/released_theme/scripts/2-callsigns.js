// Finds callsigns in the index under search/.
awardsite.callsigns = (() => {
  // As in site_builder/radio/callsigns.py, which explains them. One table of cases tests both.
  const LOOK_ALIKES = ["Ø∅⌀АВЕКМНОРСТУХІЈЅΑΒΕΖΗΙΚΜΝΟΡΤΥΧ‐‑–—−⁄∕\\", "000ABEKMHOPCTYXIJSABEZHIKMNOPTYX-----///"];
  const FULL_CALL = /^\d?[A-Z]{1,2}\d[A-Z\d]*[A-Z]$/;
  const SHAPES = [
    /^(C6A|(VP[02568]|VK[09]|CE0|XR0|FT\d|P[PY]0|HK0|3D2|3Y0|FO0|JD1|4U1)[A-Z]|KH[578][JKS]|R1(FJ|AN|MV)|BV9P|BS7H)$/,
    /^([AC-EHJLPSTVYZ]\d|UA\d|R[089])[A-Z]$/,
    /^(\d?[A-Z][A-Z\d]\d\d+|[A-R]{2}\d\d[A-X]{2}|C4FM)$/,
    /^(\w?[A-Z]\d|[A-Z]\d\d)[A-Z]$/,
    /^[A-Z]\d[A-Z]{2}$/,
    FULL_CALL,
  ];
  const scripts = {};

  const bare = (call) => call.replace(/[^A-Z\d]/g, "");

  function tidy(text) {
    const letters = [...text.normalize("NFKC").toUpperCase()].map((char) => LOOK_ALIKES[1][LOOK_ALIKES[0].indexOf(char)] || char);
    return letters.join("").replace(/[^A-Z\d/\s_-]/g, "").trim().slice(0, 40);
  }

  // The part that is most like a home call: SQ8ZZB of SM/SQ8ZZB/P.
  function home(parts) {
    const ranked = parts.filter(Boolean).map((signed, at) => {
      const short = signed.replace(/-(\d\d?|[A-Z]|MM|AM|QRP)$/, "");
      const part = FULL_CALL.test(short) ? short : signed;
      const shape = SHAPES.findIndex((pattern) => pattern.test(part));
      if (shape < 0) return [/^([A-Z]+|\d+)$/.test(part) ? -2 : -1, part.length, part];
      return [shape, [0, 1, 3].includes(shape) ? at : -at, part];
    });
    return ranked.sort((a, b) => b[0] - a[0] || b[1] - a[1])[0]?.[2] || "";
  }

  // What the typed text may mean: the call that scoring makes of it, or else one with a space or dash for a slash.
  function candidates(text) {
    const typed = tidy(text);
    const word = home(typed.split(/[/\s_-]/));
    return [...new Set([home(typed.replace(/[\s_]/g, "").split("/")), FULL_CALL.test(word) ? word : ""])].filter(bare);
  }

  // By script tag, which also works from a local folder. The minute in the address keeps the index fresh.
  function load(name) {
    return (scripts[name] ||= new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = awardsite.url(`search/${name}.js?${Math.floor(Date.now() / 60000)}`);
      script.onload = () => resolve(awardsite.loaded[name]);
      script.onerror = () => {
        delete scripts[name];
        reject(new Error(`search/${name}.js did not load`));
      };
      document.head.append(script);
    }));
  }

  async function loadShard(pair) {
    const shard = (pair.charCodeAt(0) * 37 + pair.charCodeAt(pair.length - 1)) % (await load("index"));
    return (await load(shard)).split(" ").filter(Boolean);
  }

  // Letters changed, added, dropped or swapped with their neighbour. O for 0 and I for 1 count half.
  function editDistance(a, b) {
    const rows = [[...Array(b.length + 1).keys()]];
    for (let i = 1; i <= a.length; i++) {
      const row = (rows[i] = [i]);
      for (let j = 1; j <= b.length; j++) {
        const change = a[i - 1] === b[j - 1] ? 0 : /O0|0O|I1|1I/.test(a[i - 1] + b[j - 1]) ? 0.5 : 1;
        const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
        row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + change, swapped ? rows[i - 2][j - 2] + 1 : 99);
      }
    }
    return rows[a.length][b.length];
  }

  async function find(text) {
    for (const candidate of candidates(text)) {
      const same = (await loadShard(bare(candidate).slice(0, 2))).filter((call) => bare(call) === bare(candidate));
      if (same.length) return same.find((call) => call === candidate) || same[0];
    }
    return null;
  }

  async function beginningWith(text, most) {
    const start = bare(candidates(text)[0] || "");
    if (start.length < 2) return [];
    return (await loadShard(start.slice(0, 2))).filter((call) => bare(call).startsWith(start)).slice(0, most);
  }

  async function near(text, most) {
    const typed = bare(candidates(text)[0] || "");
    if (!typed) return [];
    const shards = await Promise.all([loadShard(typed.slice(0, 2)), loadShard(typed.slice(-2))]);
    const close = [...new Set(shards.flat())]
      .filter((call) => Math.abs(bare(call).length - typed.length) < 2)
      .map((call) => [editDistance(typed, bare(call)), call])
      .filter(([count]) => count <= 1)
      .sort((a, b) => a[0] - b[0] || (a[1] < b[1] ? -1 : 1));
    return [...new Set([...close.map(([, call]) => call), ...(await beginningWith(text, most))])].slice(0, most);
  }

  const page = (call) => awardsite.url(`${awardsite.language}/call/${call}.html`);
  return { tidy, find, beginningWith, near, page };
})();
