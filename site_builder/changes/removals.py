"""The entry that removes uploads and puts them back, as `awardsite remove` does."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from site_builder.changes.form import FileChange, requests_in
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.removing import Choice, has_logs, remove_logs, undo_removal
from site_builder.filing.uploads import Sender
from site_builder.logs.senders import SenderRole
from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message
from site_builder.radio.callsigns import clean, home_call

_ROLES = {"station": SenderRole.ACTIVATOR, "listener": SenderRole.LISTENER, "hunter": SenderRole.HUNTER}
_KEYS: dict[str, Any] = dict.fromkeys([*_ROLES, "event", "log", "operator"], str) | {"upload": str | list, "undo": bool}
_EXAMPLE = '{"remove": [{"station": "SP5ZZA"}]}'
_NOTHING_TO_DO = ("nothing_stored_to_remove", "nothing_fits_removal", "nothing_removed_to_restore")


def remove_uploads(site: Site, event: Event, entry: FileChange, now: datetime) -> Iterator[tuple[Message, set[str]]]:
    """Carries out each request in the site's folder, and yields what it did with the paths that it changed."""
    for request in requests_in(entry, "remove", _KEYS, _EXAMPLE):
        owners = [Sender(home_call(clean(request[key])), role) for key, role in _ROLES.items() if key in request]
        if len(owners) != 1 or request.get("event", event.id) != event.id:
            raise Stop.at(Place(entry.path), "change_entry_malformed", form=_EXAMPLE)
        [whose], choice, is_undo = owners, _choice(request), request.get("undo")
        try:
            done = (undo_removal if is_undo else remove_logs)(site, event, whose, now, choice)
        except Stop as halt:
            if halt.problems[0].kind not in (*_NOTHING_TO_DO, "upload_unknown"):
                raise
            if halt.problems[0].kind in _NOTHING_TO_DO and has_logs(site, event, whose, now, choice):
                continue  # they are as the change wants them
            raise Stop.at(Place(entry.path), "change_finds_no_upload", call=whose.call) from None
        yield (
            Message("uploads_changed", call=whose.call, lost=done.lost, gained=done.gained, left=done.left),
            done.changed,
        )
        if done.comes_back:
            yield Message("online_log_comes_back", call=whose.call), set()


def _choice(request: dict[str, Any]) -> Choice:
    uploads, operator = request.get("upload", []), request.get("operator")
    ids = tuple(str(upload).lower() for upload in (uploads if isinstance(uploads, list) else [uploads]))
    return Choice(request.get("log"), operator and home_call(clean(operator)), ids)
