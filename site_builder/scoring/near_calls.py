"""Settles "my contact is missing": the callsign that an activator logged where a hunter's own log has a contact."""

from typing import Any

from site_builder.database import Database
from site_builder.scoring.stages import sql


def near_calls(db: Database) -> list[Any]:
    """The rows of sql/checks/near_calls.sql."""
    return db.rows(sql("checks/near_calls")) if db.column("select 1 from claimed_contacts limit 1") else []


def advice_for(row: Any) -> list[str]:
    """What was logged, and then the lines of the correction, ready to be copied."""
    where = f"{row.time:%Y-%m-%d %H:%M} ({row.station_file}:{row.station_line})"
    return [
        f"{row.station} logged {row.logged} at {where}; if that was {row.callsign}, "
        f"add this to events/{row.event}/corrections.toml:",
        "  [[callsign]]",
        f'  logged = "{row.logged}"',
        f'  correct = "{row.signed}"',
        f'  station = "{row.station}"',
        f"  time = {row.time:%Y-%m-%dT%H:%M:%S}",
        f'  reason = "The callsign was logged as {row.logged} by mistake."',
    ]


def hint_about(row: Any) -> str:
    return f"{row.file}:{row.line}: hint: " + "\n".join(advice_for(row))
