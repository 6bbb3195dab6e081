// The forms of event.toml, apart from the diploma's look.
const USUAL_BANDS = ["HF", "VHF", "UHF", "160m", "80m", "40m", "30m", "20m", "17m", "15m", "12m", "10m", "6m", "2m", "70cm"];
const USUAL_MODES = ["CW", "PHONE", "DIGI", "SSB", "FM", "FT8", "FT4", "RTTY"];
const KINDS = { station: _("station"), day: _("day"), band: _("band"), mode: _("mode"), mode_group: _("kind of mode (CW, phone, digital)") };
const THINGS = {
  stations: _("Stations"), bands: _("Bands"), modes: _("Modes"), mode_groups: _("Kinds of mode"), days: _("Days"), contacts: _("Contacts"),
};
const HOLDERS = { everyone: _("Hunters and listeners"), hunters: _("Hunters"), listeners: _("Listeners"), activators: _("Activators") };

const anyIfNone = _("Tick none to allow all.");
const bands = (place, note) => chips(_("Bands"), place.at("bands"), named(USUAL_BANDS), { others: site.choices.bands, note });
const modes = (place, note) => chips(_("Modes"), place.at("modes"), named(USUAL_MODES), { others: site.choices.modes, note });
const stations = (draft, place, label = _("Stations")) =>
  chips(label, place, named(Object.keys(draft.rules.stations ?? {})), { others: draft.stations });
const repeat = (place, usual) =>
  chips(_("A station counts again for each new"), place.at("repeat"), named(site.choices.repeat, KINDS), {
    usual, note: _("Tick none if each station counts only once."),
  });

function storyFields(draft, page, label) {
  return perLanguage(label, page, ({ code }, name) => {
    const story = draft.story(page, code);
    if (story.text === undefined) return group(name, hint(_("%(file)s holds notes that are not public. Edit that file itself.", { file: story.name })));
    const place = new Place(draft.stories, [story.name]);
    const area = el("textarea", { rows: page === "about" ? 8 : 4, lang: code, value: place.get() ?? story.text, oninput: () => place.set(area.value) });
    const addPicture = (file) => place.set((area.value = `${area.value.trimEnd()}\n\n![](${draft.addPicture(file)})\n`.trimStart()));
    return el("div", {}, field(name, area), page === "about" && el("p", { class: "adders" }, pictureButton(`+ ${_("Picture")}`, addPicture)));
  });
}

function basicsForm(draft) {
  const { place } = draft;
  const zones = Intl.supportedValuesOf?.("timeZone").filter((zone) => zone !== "UTC") ?? [];
  const period = (at) => side(moment(_("First day"), at.at("start")), moment(_("Last day"), at.at("end")));
  return [
    card(_("Name"), words(_("Title"), place.at("title")), words(_("In one sentence"), place.at("summary")), colour(_("Colour"), place.at("colour"), "#1d4e89")),
    card(_("Dates"),
      hint(_("Leave the time empty to include the whole day.")),
      period(place),
      choice(_("Time zone"), place.at("timezone"), [["", "UTC"], ...named(zones)]),
      rows(place.at("breaks"), period, [[_("Break"), () => ({})]]),
    ),
    card(_("Story"),
      hint(_("Leave an empty line between paragraphs. Start a line with # for a heading, or with - for a list.")),
      storyFields(draft, "about", _("Story")),
      storyFields(draft, "rules", _("Your own rules, such as fees and prizes")),
    ),
  ];
}

function stationsForm({ place, rules }) {
  const groups = Object.keys(rules.stations ?? {});
  const remove = (name) => {
    place.at("stations", name).set(undefined);
    redraw();
  };
  const fresh = {};
  const add = () => {
    if (!groups.includes(fresh.name)) place.at("stations", fresh.name).set([]);
  };
  return card(_("Stations"),
    hint(_("Paste the activators' callsigns. Use several groups if some stations give more points or are required.")),
    el("ol", { class: "rows" }, groups.map((name) =>
      el("li", {}, stationList(_("Group “%(name)s”", { name }), place.at("stations", name)),
        groups.length > 1 && el("p", { class: "row-actions" }, button(_("Remove"), () => remove(name), { class: "link" })),
      ),
    )),
    smallForm(add, line(_("Name of a new group"), new Place(fresh, ["name"]), { required: true }), el("button", { class: "quiet" }, `+ ${_("Group")}`)),
  );
}

function smallForm(done, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    done();
    redraw();
  };
  return el("form", { class: "small-form", onsubmit }, children);
}

// The summary says what is ticked, so that a list of closed rows can be read.
function conditions(draft, place, ...extra) {
  const describe = () => {
    const row = place.get();
    const dates = (row.start || row.end) && `${row.start ?? ""} – ${row.end ?? ""}`;
    const regions = listOf(row.regions).map((region) => reader.regions[region] ?? region);
    const parts = [row.stations, row.modes, row.bands, regions, row.via, dates].map((part) => listOf(part).join(", ")).filter(Boolean);
    return parts.length ? _("Only for: %(conditions)s", { conditions: parts.join(" · ") }) : _("For every contact");
  };
  const details = more(describe(), draft.id + place.keys, false,
    stations(draft, place.at("stations")), modes(place), bands(place),
    chips(_("Hunters from"), place.at("regions"), regionOptions()),
    side(moment(_("First day"), place.at("start")), moment(_("Last day"), place.at("end"))),
    extra,
  );
  details.addEventListener("change", () => (details.firstChild.textContent = describe()));
  return details;
}

function pointsForm(draft) {
  const { place } = draft;
  const [contacts, usual] = [place.at("contacts"), site.choices.defaults];
  const added = (key, row, index = draft.rules[key]?.length ?? 0) => () => (opened.add(draft.id + [key, index]), { ...row });
  const pointsRow = (at) => [number(_("Points"), at.at("value")), conditions(draft, at, repeat(at, contacts.at("repeat").get() ?? usual.repeat))];
  const factorRow = (at) => [number(_("Multiply by"), at.at("value")), conditions(draft, at)];
  const bonusRow = (at) => [
    number(_("Bonus points"), at.at("value")),
    chips(_("For each new"), at.at("per"), named(site.choices.per, KINDS), { usual: usual.per }),
    conditions(draft, at),
  ];
  const capRow = (at) => [byRegion(_("Most points from one station"), at.at("points")), stations(draft, at.at("stations"))];
  return [
    card(_("Points"),
      hint(_("A contact gets the points of the first row that fits it.")),
      rows(place.at("points"), pointsRow, [[_("Other points for some contacts"), added("points", { value: 20 }, 0)]], { ordered: true, atLeast: 1, first: true }),
    ),
    card(_("Which contacts count"),
      bands(contacts, anyIfNone), modes(contacts, anyIfNone), repeat(contacts, usual.repeat),
      toggle(_("Contacts through repeaters and the internet count"), contacts.at("repeaters"), usual.repeaters),
      toggle(_("Both signal reports must be in the log"), contacts.at("reports"), usual.reports),
    ),
    card(_("Factors, bonuses and limits"),
      rows(place.at("factors"), factorRow, [[_("Factor"), added("factors", { value: 2 })]]),
      rows(place.at("bonuses"), bonusRow, [[_("Bonus"), added("bonuses", { value: 1 })]]),
      rows(place.at("caps"), capRow, [[_("Limit for one station"), () => ({ points: 20 })]]),
    ),
  ];
}

function spelling(draft, place, need) {
  const letters = [...new Set(need.spell?.toUpperCase().match(/[\p{L}\d]/gu))];
  const keyOf = (letter) => Object.keys(need.letters ?? {}).find((key) => alike(key, letter)) ?? letter;
  const onchange = () => {
    const kept = Object.entries(need.letters ?? {}).filter(([letter]) => need.spell.includes(letter.toUpperCase()));
    place.at("letters").set(Object.fromEntries(kept));
    setTimeout(redraw); // once the focus has moved on
  };
  return [
    line(_("Word to spell"), { get: () => need.spell, set: (word) => place.at("spell").set(word?.toUpperCase() ?? "") }, { ...CALLSIGN, onchange }),
    side(letters.map((letter) => chips(_("Letter %(letter)s", { letter }), place.at("letters", keyOf(letter)), [], { others: draft.stations }))),
    stations(draft, place.at("jokers"), _("Jokers")),
  ];
}

function needRows(draft, place, isInner = false) {
  const draw = (at, need) => {
    if (need.any) return group(_("One of these is enough"), needRows(draft, at.at("any"), true));
    if ("spell" in need) return spelling(draft, at, need);
    if (!need.distinct) {
      return [stations(draft, at.at("stations"), _("Required stations")), byRegion(_("How many of them (empty: all)"), at.at("at_least"))];
    }
    return [
      choice(_("Different"), at.at("distinct"), named(site.choices.distinct, THINGS), { then: () => (at.at("stations_each").set(undefined), redraw()) }),
      byRegion(_("At least"), at.at("at_least")),
      !/^(stations|contacts)$/i.test(need.distinct) && number(_("Stations on each"), at.at("stations_each"), { step: 1, placeholder: 1 }),
    ];
  };
  const required = () => ({ stations: Object.keys(draft.rules.stations).slice(0, 1) });
  const different = () => ({ distinct: "bands", at_least: 2 });
  const adders = [[_("Required stations"), required], [_("Different bands, modes or days"), different], [_("Word to spell"), () => ({ spell: "" })]];
  if (!isInner) adders.push([_("One of these is enough"), () => ({ any: [required(), different()] })]);
  return rows(place, draw, adders, { atLeast: isInner ? 1 : 0 });
}

function awardsForm(draft) {
  const awards = draft.rules.awards;
  const draw = (at, award) => {
    const forActivators = alike(award.for, "activators");
    const then = () => {
      if (award.for === "activators") for (const key of ["points", "needs"]) at.at(key).set(undefined);
      redraw();
    };
    const others = awards.filter((other) => other !== award).map((other) => [other.id, textIn(other.title) || other.id]);
    const contacts = number(_("Contacts needed"), at.at("contacts"), { step: 1, placeholder: 1 });
    return [
      el("h3", {}, textIn(award.title) || award.id),
      words(_("Title"), at.at("title")),
      forActivators ? contacts : [byRegion(_("Points needed"), at.at("points")), needRows(draft, at.at("needs"))],
      more(_("Who can earn it, and with which contacts"), draft.id + at.keys, award.top || award.for || award.regions || award.modes || award.bands,
        side(
          choice(_("For"), at.at("for"), named(site.choices.holders, HOLDERS), { then }),
          !forActivators && contacts,
          number(_("Only this many top places"), at.at("top"), { step: 1 }),
        ),
        chips(_("Hunters from"), at.at("regions"), regionOptions(), { note: anyIfNone }),
        more(`${_("Bands")}, ${_("Modes").toLowerCase()}`, `${draft.id}${at.keys}bands`, award.modes || award.bands, bands(at), modes(at)),
        others.length > 0 && chips(_("Given instead of"), at.at("replaces"), others),
      ),
    ];
  };
  // An id that was ever used may have numbers in the ledger.
  const taken = [...awards, ...draft.event.rules.awards].flatMap((award) => [award.id, ...listOf(award.formerly)]);
  const make = () => ({ id: unusedName("award", taken), title: inEveryLanguage("Award"), points: 50 });
  const removed = ({ id }) => {
    for (const award of awards.filter((award) => award.replaces?.includes(id))) award.replaces = award.replaces.filter((other) => other !== id);
  };
  return card(_("Awards"), rows(draft.place.at("awards"), draw, [[_("Award"), make]], { ordered: true, atLeast: 1, removed }));
}

function windowForm({ place }) {
  return card(_("When diplomas can be downloaded"),
    hint(_("Leave these empty to offer each diploma as soon as it is earned, and for ever.")),
    side(moment(_("First day"), place.at("diplomas", "from")), moment(_("Last day"), place.at("diplomas", "until"))),
    moment(_("Last day for listeners' logs"), place.at("swl", "deadline")),
    site.choices.fields.includes("name") && toggle(_("Hunters may add their name to the diploma"), place.at("diplomas", "names"), true),
    toggle(_("Offer QSL cards too"), place.at("diplomas", "cards"), false),
    toggle(_("Hide the times of contacts, so that listeners cannot copy them"), place.at("hide_times"), false),
  );
}
