"""The order of the scoring SQL. A stage is a folder in sql/, and each of its files makes the table of its name."""

from site_builder.database import Database, sql_beside

sql = sql_beside(__file__)

# Each table uses only those before it.
STAGES = {
    "1_logs": (
        "log_parts",
        "named_logs",
        "named_parts",
        "log_stations",
        "attributed_records",
        "miscopies",
        "corrected_records",
        "crowded_minutes",
        "copies",
        "merged_contacts",
        "logged_contacts",
        "heard_lines",
        "heard_candidates",
        "heard_contacts",
        "all_contacts",
        "logs",
    ),
    "2_points": (
        "call_regions",
        "participants",
        "contact_values",
        "contacts_with_refusals",
        "repeats",
        "contacts_with_status",
        "bonuses",
        "capped_contacts",
        "contacts",
        "results",
        "activator_contacts",
        "activators",
    ),
    "3_awards": ("candidates", "award_contacts", "need_steps", "need_progress", "progress", "earned"),
}
# Cheaper to work out again than to keep.
_VIEWS = {
    "attributed_records",
    "corrected_records",
    "logged_contacts",
    "all_contacts",
    "contacts_with_status",
    "contacts",
    "activator_contacts",
    "award_contacts",
    "need_steps",
}
# These take long to plan, and have no rows unless the query finds one.
_ONLY_IF = {
    "named_parts": "select 1 from named_logs limit 1",
    "miscopies": "select 1 from corrections where kind = 'callsign' limit 1",
    "copies": "select 1 from crowded_minutes limit 1",
    **dict.fromkeys(("heard_lines", "heard_candidates", "heard_contacts"), "select 1 from heard limit 1"),
}


def new_database() -> Database:
    """With the tables of the rules, still empty."""
    db = Database()
    db.run(sql("inputs"))
    db.run(sql("same_contacts"))
    return db


def run_stage(db: Database, stage: str) -> None:
    for table in STAGES[stage]:
        make_table(db, stage, table)


def make_table(db: Database, stage: str, table: str) -> None:
    empty = table in _ONLY_IF and not db.column(_ONLY_IF[table])
    db.make(sql(f"{stage}/{table}"), as_view=table in _VIEWS, empty=empty)
