"""Logs are sent, corrected, removed and restored in any order, and the store agrees with a plain model.

At each write, the command is also killed and meets a full disk. Set RANDOM_SITES=50 to try more than usual.
"""

import errno
import os
import shutil
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

import pytest

from site_builder.config.loading import load_site
from site_builder.filing.file_logs import Request, file_logs
from site_builder.filing.removing import restore, take_back
from site_builder.filing.uploads import Sender, Upload
from site_builder.logs.collect import collect_logs
from site_builder.logs.store import layout
from site_builder.problems import Problems, Stop
from tests.sites import qso, snapshot

NOW, STATION = datetime(2025, 5, 1), Sender("SQ8ZZA")


class Contact(NamedTuple):
    call: str
    time: datetime
    band: str

    def moved(self, minutes):
        return self._replace(time=self.time + timedelta(minutes=minutes))

    def differs_in_one(self, other):
        values = [(each.call, each.time.date(), each.time.time(), each.band) for each in (self, other)]
        return sum(one != two for one, two in zip(*values, strict=True)) == 1


class Sent(NamedTuple):
    turn: int
    sender: str
    name: str
    contacts: frozenset
    replaces: bool


def offset_of(old, new):
    same, size = len(old.contacts & new.contacts), len(old.contacts)
    if 2 * same > size or (2 * same == size and old.name == new.name):
        return 0
    for minutes in range(-840, 841, 60):
        moved = sum(each.moved(minutes) in new.contacts for each in old.contacts)
        if minutes and moved >= 3 and 2 * moved > size:
            return minutes
    return None


def what_counts(uploads):
    held = []
    for new in uploads:
        own = [(old, kept) for old, kept in held if old.sender == new.sender and old.turn < new.turn]
        gone = set()
        for old, _ in own:
            if new.replaces:
                gone |= old.contacts
            elif (minutes := offset_of(old, new)) is not None:
                for each in old.contacts - new.contacts:
                    forms = new.contacts - old.contacts
                    changed = any(
                        each.differs_in_one(form) or each.moved(minutes).differs_in_one(form) for form in forms
                    )
                    gone |= {each} if changed or each.moved(minutes) in forms else set()
        for _, kept in own:
            kept -= gone
        held.append((new, set(new.contacts)))
    return {each for _, kept in held for each in kept}


def counted(root, clean=True):
    problems = Problems()
    logs = collect_logs(root, "voyage", ["SQ8ZZA"], (datetime(2025, 4, 12), datetime(2025, 4, 21)), problems)
    assert not clean or {problem.kind for problem in problems} <= {"record_has_rival"}
    return {Contact(row["signed"], row["time"], row["band"]) for row in logs.records.to_pylist()}


def edited(log, dice, numbers):
    """Each contact has a call and a minute of its own, so that no two can be taken for forms of one."""
    log = list(log)
    for _ in range(dice.randint(0, 2) if log else 4):
        number = next(numbers)
        log.append(Contact(f"DL{number}ZZA", datetime(2025, 4, 14, 10, number), "40m"))
    index, change = dice.randrange(len(log)), dice.choice(["call", "date", "band", "zone", "drop", "part", "none"])
    one = log[index]
    if change == "call":
        log[index] = one._replace(call=one.call[:-1] + dice.choice("BCD"))
    elif change == "date":
        log[index] = one._replace(time=one.time.replace(day=dice.randint(13, 17)))
    elif change == "band":
        log[index] = one._replace(band=dice.choice(["20m", "80m"]))
    elif change == "zone":
        log = (
            [each.moved(120 if log[0].time.hour == 10 else -120) for each in log]
            if len({each.time.hour for each in log}) == 1
            else log
        )
    elif change == "drop" and len(log) > 1:
        del log[index]
    elif change == "part":
        log = log[index:]
    return log


def with_every_failure(root, command, tmp_path):
    """Runs a command to its end. Returns its result, and what counted at each moment at which it could be killed."""
    before, files, seen = counted(root), snapshot(root / "logs"), []
    write, unlink = layout.replace_file, Path.unlink

    def note():
        if not seen or seen[-1][0] != snapshot(root / "logs"):
            seen.append((snapshot(root / "logs"), counted(root)))

    for room in range(99):
        writes = iter(range(room))

        def filling(path, data, writes=writes):
            if next(writes, None) is None:
                raise OSError(errno.ENOSPC, "No space left on device")
            write(path, data)
            note()

        def deleting(path, missing_ok=False):
            unlink(path, missing_ok)
            note()

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(layout, "replace_file", filling)
            patch.setattr(Path, "unlink", deleting)
            try:
                result = command(root)
                break
            except Stop as halt:
                assert [problem.kind for problem in halt.problems] == ["store_write_failed"]
        assert snapshot(root / "logs") == files
    after = counted(root)
    assert all(state in (before, after) for _, state in seen)
    if cut_off := [state for state, _ in seen if f"voyage/{layout.UNFINISHED}" in state]:
        again = shutil.copytree(root, tmp_path / "again", ignore=shutil.ignore_patterns("logs"))
        for name, data in cut_off[-1].items():
            (again / "logs" / name).parent.mkdir(parents=True, exist_ok=True)
            (again / "logs" / name).write_bytes(data)
        command(again)
        assert counted(again) == after
        shutil.rmtree(again)
    return result


@pytest.mark.parametrize("seed", range(int(os.environ.get("RANDOM_SITES", "2"))))
def test_the_store_agrees_with_a_plain_model(site, tmp_path, seed):
    dice, numbers = Random(seed), iter(range(60))
    logs, sent, removed = {"anna": [], "bob": []}, {}, set()

    def send(sender, batch, replaces):
        texts = {
            name: "".join(qso(each.call, f"{each.time:%Y-%m-%d %H:%M}", band=each.band) for each in log)
            for name, log in batch.items()
        }
        uploads = [Upload(name, name, text.encode()) for name, text in texts.items()]
        request = Request(uploads, NOW, sender=Sender("SQ8ZZA", id=sender), replace=replaces, score=False)
        return lambda root: file_logs(load_site(root, Problems()), request, Problems())

    def change(function, ids):
        def command(root):
            loaded = load_site(root, Problems())
            return function(loaded, loaded.event("voyage"), STATION, ids, NOW)

        return command

    for turn in range(14):
        step = dice.choice(["send"] * 5 + ["remove", "remove", "restore"])
        if step == "remove" and (present := sorted(sent.keys() - removed)):
            ids = set(dice.sample(present, min(len(present), dice.randint(1, 2))))
            assert set(with_every_failure(site.root, change(take_back, ids), tmp_path).uploads) == ids
            removed |= ids
        elif step == "restore" and removed:
            ids = set(dice.sample(sorted(removed), min(len(removed), 2)))
            assert set(with_every_failure(site.root, change(restore, ids), tmp_path).uploads) == ids
            removed -= ids
        else:
            step, sender, replaces = "send", dice.choice(["anna", "anna", "bob"]), dice.random() < 0.2
            logs[sender] = edited(logs[sender], dice, numbers)
            batch = {dice.choice(["a.adi", "b.adi"]): logs[sender]}
            if dice.random() < 0.2:
                batch["c.adi"] = [Contact(f"G{(number := next(numbers))}ZZC", datetime(2025, 4, 19, 8, number), "40m")]
            [filed] = with_every_failure(site.root, send(sender, batch, replaces), tmp_path).filed
            # A log that is there already is not stored again.
            for upload, (name, log) in zip(reversed(filed.uploads), reversed(batch.items()), strict=False):
                sent[upload] = Sent(turn, sender, name, frozenset(log), replaces)
        in_turn = sorted((each for upload, each in sent.items() if upload not in removed), key=lambda each: each.turn)
        assert counted(site.root) == what_counts(in_turn), (turn, step)
