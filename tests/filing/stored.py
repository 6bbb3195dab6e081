"""What counts of the logs that a test has stored, without the time that a scoring takes."""

import subprocess
import tarfile
import tempfile
from datetime import datetime
from io import BytesIO
from pathlib import Path

from site_builder.logs.senders import SenderRole
from site_builder.logs.stations import Stations
from site_builder.logs.store.loading import Loader
from site_builder.logs.store.settling import settle


def stored_calls(root, folder="voyage", owner=None):
    """The calls of each log of an event, or of its voyage/swl or voyage/claims. A later version's copies are one."""
    event, _, below = folder.partition("/")
    role = next(role for role in SenderRole if role.folder.strip("/") == below)
    arrived = Loader(Path(root), event, Stations([]), (datetime(2000, 1, 1), datetime(2100, 1, 1))).load()
    records = {
        (each.log.owner, each.log.source.sender, key)
        for each in settle(arrived.logs(role), arrived.removals.values())
        for key in each.log.pick(each.log.records.keys, each.rows())
        if owner in (None, each.log.owner)
    }
    return sorted(key.split("\t")[1] for *_, key in records)


def pushed_calls(repository, folder="voyage", owner=None):
    """The same for the branch main of a bare repository."""
    packed = subprocess.run(["git", "-C", repository, "archive", "main"], capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as root, tarfile.open(fileobj=BytesIO(packed)) as files:
        for member in (each for each in files if each.isfile() and each.name.startswith("logs/")):
            (Path(root) / member.name).parent.mkdir(parents=True, exist_ok=True)
            (Path(root) / member.name).write_bytes(files.extractfile(member).read())
        return stored_calls(root, folder, owner)
