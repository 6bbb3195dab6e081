"""What goes wrong in real logs, done on purpose."""

from dataclasses import replace
from datetime import timedelta
from random import Random

from site_builder.config.event import Event

from .air import Contact

OTHER_TALKGROUP = 260


def with_habits(dice: Random, event: Event, contacts: list[Contact]) -> list[Contact]:
    """One session, with portable callers, spare contacts, forgotten reports and talkgroups."""
    talkgroup = dice.choice(event.rules.contacts.talkgroups or [OTHER_TALKGROUP])
    changed = []
    for contact in contacts:
        luck = dice.random()
        if contact.mode == "DMR":
            contact = replace(contact, talkgroup=talkgroup)
        if luck < 0.03:
            contact = replace(contact, call=contact.call + dice.choice(["/P", "/P", "/M", "/QRP"]))
        elif luck < 0.06:
            changed.append(replace(contact, time=contact.time + timedelta(minutes=dice.randrange(5, 30))))
        elif luck < 0.08 and contact.mode not in ("SSB", "CW"):
            contact = replace(contact, received="")
        changed.append(contact)
    return changed


def strays(event: Event, log: list[Contact]) -> list[Contact]:
    """A start on the eve, the station's own call, and a page of the logbook from long before."""
    start = event.period[0]
    eve = [replace(one, time=start - timedelta(minutes=25 - 4 * n)) for n, one in enumerate(log[:4])]
    old = [replace(one, time=one.time - timedelta(days=40)) for one in log[4:10]]
    return [*eve, *old, replace(log[-1], call=log[-1].station, time=log[-1].time + timedelta(minutes=2))]


def off_the_rules(event: Event, log: list[Contact]) -> list[Contact]:
    """A few contacts on a talkgroup, in a mode and on a band that most of the events do not allow."""
    changes = [("70cm", "DMR", 438500, OTHER_TALKGROUP)] * 4 + [("20m", "PSK31", 14070, None)] * 3
    changes.append(("3cm", "SSB", 10368200, None))
    evening = event.period[0] + timedelta(days=1, hours=21)
    return [
        Contact(one.station, one.call, evening + timedelta(minutes=7 * n), band, mode, kilohertz, talkgroup=talkgroup)
        for n, (one, (band, mode, kilohertz, talkgroup)) in enumerate(zip(log, changes, strict=False))
    ]


def to_be_corrected(log: list[Contact]) -> list[Contact]:
    """The faults that events/uboot-2025/corrections.toml fixes."""
    if log[0].station == "SP7ALM":
        return [replace(one, time=one.time + timedelta(hours=2)) for one in log]
    if log[0].station == "HF30PMW":
        return [*log, replace(log[-1], call="SP5ZYA", time=log[-1].time + timedelta(minutes=3))]
    return log


def as_heard(dice: Random, contact: Contact) -> Contact:
    """A listener's clock is a little off, and now and then an hour."""
    minutes = 60 if dice.random() < 0.07 else dice.randrange(-2, 3)
    return replace(contact, time=contact.time + timedelta(minutes=minutes))
