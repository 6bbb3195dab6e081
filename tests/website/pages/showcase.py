"""One site with every kind of event, rule and page, and ways to read what it builds."""

import html
import re
from html.parser import HTMLParser
from urllib.parse import unquote, urljoin, urlsplit

from tests.sites import SiteFolder, qso

NOW = "2025-05-01T12:00"
BASE_URL = "https://example.org/awards/"
MARKUP = '<script>alert(1)</script> & "Co"; 100%'
SITE = f"""\
title = {{ pl = "Dyplomy klubu", en = "Club awards" }}
base_url = "{BASE_URL}"
languages = ["pl", "en"]
contact = "awards@example.org"
hidden = ["SP9ZZH", "QQ9ZZH", "SP9-7777"]
sample = true
"""
STATIONS = '[stations]\nmembers = ["SQ8ZZA", "SM/SQ8ZZB"]\nclub = ["SP2ZZC"]\n'
EVENTS = {
    "voyage": f"""\
title = {{ pl = "Rejs", en = "The voyage" }}
summary = '{MARKUP}'
colour = "#ffe000"
start = 2025-04-12
end = 2025-04-20
contacts = {{ modes = ["SSB", "CW", "FT4"] }}
points = [{{ value = 5 }}]
awards = [{{ id = "main", title = "Award", points = 10 }}, {{ id = "premium", title = "Premium", points = 35 }}]
diplomas = {{ cards = true }}
swl = {{ deadline = 2025-04-30 }}
{STATIONS}""",
    "running": f"""\
title = 'Running {MARKUP}'
start = 2025-04-28T06:00:00
end = 2025-05-10
hide_times = true
ranking = {{ activators_apart = true }}
points = [{{ value = 2 }}]
bonuses = [{{ value = 1.5, stations = ["club"] }}]
caps = [{{ stations = ["members"], points = 3 }}]
awards = [
  {{ id = "bronze", title = "Bronze", points = 2 }},
  {{ id = "silver", title = "Silver", points = 6, replaces = ["bronze"] }},
  {{ id = "sweep", title = "Sweep", needs = [{{ stations = ["club", "members"] }}] }},
  {{ id = "podium", title = "Podium", top = 3 }},
  {{ id = "operator", title = "Operator", for = "activators", contacts = 5 }},
]
diplomas = {{ from = 2025-05-12 }}
{STATIONS}""",
    "old": f"""\
title = "Last year"
start = 2024-01-01
end = 2024-12-31
points = [{{ value = 1 }}]
awards = [{{ id = "main", title = "Old award" }}]
diplomas = {{ until = 2025-01-31 }}
{STATIONS}""",
    "next": f"""\
title = "Next year"
start = 2026-06-01
end = 2026-06-02
points = [{{ value = 1 }}]
awards = [{{ id = "main", title = "Next award" }}]
{STATIONS}""",
}
CORRECTIONS = f"""\
callsign = [{{ logged = "DL1ZZX", correct = "DL1ZZA", reason = {{ pl = "Literówka", en = "A slip of the pen" }} }}]
strike = [{{ callsign = "SP5ZZA", time = 2025-04-16, reason = '{MARKUP}' }}]
disqualify = [{{ callsign = "SP3ZZD", reason = "Broke the rules" }}]
"""
# More than a page of a ranking and of the register.
CROWD = [f"SP{area}ZY{letter}" for area in range(1, 9) for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]


def write_showcase(root):
    site = SiteFolder(root)
    site.write("site.toml", SITE)
    for event, text in EVENTS.items():
        site.event(text, event)
    site.write("events/voyage/corrections.toml", CORRECTIONS)
    site.write("events/voyage/issued.csv", "award,number,callsign,issued_on\nmain,1,SP7ZZW,2025-04-21\n")
    site.write("events/voyage/about.en.md", "A story.\n\n### Part one\n\n| a | b |\n|---|---|\n| 1 | 2 |\n")
    site.write("content/index.en.md", "Welcome. See [the club](club.en.md).\n")
    site.write("content/club.en.md", "# Our club\n\nRead [the rules](events/voyage/rules.html).\n")
    site.log(
        qso("SP5ZZA", "2025-04-12 10:00"),
        qso("SP5ZZA", "2025-04-12 10:30"),
        qso("SP5ZZA/P", "2025-04-13 11:00", "20m", "FT4"),
        qso("SP5ZZA", "2025-04-14 12:00", "80m", "CW", "SM/SQ8ZZB"),
        qso("SP5ZZA", "2025-04-15 13:00", mode="RTTY"),
        qso("SP5ZZA", "2025-04-16 14:00"),
        qso("DL1ZZX"),
        *(qso(call, "2025-04-13 09:00") for call in ("SP0ZZF", "SP3ZZD", "SP9ZZH", "QQ9ZZH", "K1ZZA", "G4ZZA")),
        qso("SP1ZZX", "2025-01-01 10:00"),
        qso("SP1ZZY", station="SP6ZZU"),
        qso("SP1ZZV?"),
    )
    site.write("logs/voyage/SP2ZZC and SP9ZZH.pdf", b"%PDF-1.4\n")
    heard = "Date,Time,Band,Mode,Heard,Working\n2025-04-12,10:01,40m,SSB,SQ8ZZA,SP5ZZA\n"
    site.write("logs/voyage/swl/Jan Kowalski SP9-1234.csv", heard + "2025-04-12,18:00,40m,SSB,SQ8ZZA,SP5ZZA\n")
    site.write("logs/voyage/swl/SP9-7777.csv", heard)
    site.log(
        qso("SP5ZZA", "2025-04-29 07:41"),
        qso("SP5ZZA", "2025-04-29 07:43"),
        qso("SP5ZZA", "2025-04-30 07:47"),
        qso("SP5ZZA", "2025-04-30 07:53", station="SP2ZZC"),
        qso("SQ8ZZB", "2025-04-30 07:57"),
        event="running",
    )
    site.log(*(qso(call, "2024-06-01 10:00") for call in ["SP5ZZA", *CROWD]), event="old")
    return site


def words(markup):
    """What a reader sees, on one line."""
    spaced = re.sub(r"<(?!/?(?:a|b|span)\b)[^>]*>", " ", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", spaced)).split())


def read(site, path):
    return (site.output / path).read_text("utf-8")


def text(site, path):
    return words(read(site, path))


def entry(site, callsign, event, language="en"):
    """The words of one event on a callsign's page."""
    page = read(site, f"{language}/call/{callsign}.html")
    return words(re.search(f'<section id="{event}".*?</section>', page, re.DOTALL)[0])


def files(site):
    paths = (path for path in site.output.rglob("*") if path.is_file())
    return {path.relative_to(site.output).as_posix(): path.read_bytes() for path in paths}


class _Links(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.ids, self.addresses = [], []
        self.feed(markup)

    def handle_starttag(self, tag, attrs):
        self.ids += [value for name, value in attrs if name == "id"]
        self.addresses += [value for name, value in attrs if name in ("href", "src", "action")]


def broken_links(site):
    """Links into the site that lead nowhere, links that leave its folder, and ids that stand twice."""
    built = files(site)
    pages = {name: _Links(data.decode()) for name, data in built.items() if name.endswith(".html")}
    broken = [(name, "an id stands twice") for name, page in pages.items() if len(set(page.ids)) < len(page.ids)]
    for name, page in pages.items():
        for address in set(page.addresses):
            target = urlsplit(urljoin(BASE_URL + name, address))
            path = unquote(target.path).removeprefix("/awards/") or "index.html"
            found = path in built and (not target.fragment or target.fragment in pages[path].ids)
            if target.hostname == "example.org" and (not found or (address[0] == "/" and name != "404.html")):
                broken.append((name, address))
    return broken
