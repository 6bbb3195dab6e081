"""The order of the scoring SQL. A stage is a folder in sql/, and each of its files makes the table of its name."""

from collections.abc import Collection

from site_builder.config.contact_values import VALUES
from site_builder.logs.collect import HEARD, RECORDS
from site_builder.logs.faults import FLAWS
from site_builder.standings.scoring.letters import choose_letters
from site_builder.support.database import Database, sql_beside

sql = sql_beside(__file__)

_TOWARD_AN_AWARD = ("award_multipliers", "letter_choices", "need_steps", "need_progress", "needs_met", "progress")
_TOWARD_AN_HONOUR_ROLL = ("held_awards", "need_steps", "need_progress", "needs_met", "progress", "earned")
# Each table uses only those before it.
STAGES = {
    "1_logs": (
        *("log_parts", "named_logs", "named_parts", "log_stations", "shifted_copies"),
        *("attributed_records", "stations"),
        *("miscopies", "corrected_records", "crowded_minutes", "copies", "merged_contacts", "logged_contacts"),
        *("own_shifts", "heard_lines", "heard_candidates", "heard_contacts"),
        *("claim_records", "claim_lines", "claimed_contacts", "all_contacts", "logs"),
    ),
    "2_points": (
        *("call_regions", "participants", "contact_values", "contacts_with_refusals"),
        *("mode_paths", "turns", "repeats", "contacts_with_status", "bonuses", "capped_contacts", "contacts"),
        *("multipliers", "results", "activator_contacts", "activators", "operators"),
    ),
    "3_awards": (
        *("candidates", "award_contacts", *_TOWARD_AN_AWARD, "earned"),
        *("held_awards", "award_results", "endorsements"),
    ),
}
# Cheaper to work out again than to keep.
_VIEWS = {"logged_contacts", "mode_paths", "contacts_with_status", "activator_contacts", "award_contacts"}
# Where there are many contacts, these would take too much memory.
_VIEWS_UNLESS_SMALL = {"attributed_records", "corrected_records", "all_contacts", "contacts"}
MOST_RECORDS_IF_SMALL = 50_000
# These have no rows unless the query finds one. They take long to plan, so until then sql/skipped.sql stands in.
ONLY_IF = {
    "named_logs": "from corrections where log is not null",
    "named_parts": "from named_logs",
    "shifted_copies": "from named_logs where kind = 'shift'",
    "miscopies": "from corrections where kind = 'callsign'",
    "copies": "from crowded_minutes",
    "own_shifts": "from corrections where kind = 'shift'",
    **dict.fromkeys(("heard_lines", "heard_candidates", "heard_contacts"), "from heard"),
    **dict.fromkeys(("claim_records", "claim_lines", "claimed_contacts"), "from claims"),
    "turns": """select 1 from events where gap_minutes > 0 union all select 1 from rule_rows where section = 'limits'
        union all select 1 from contact_values where is_vague(mode)""",
    "bonuses": "from rule_rows where section = 'bonuses'",
    "capped_contacts": "from caps",
    "operators": "from awards where holders = 'operators'",
    **dict.fromkeys(("multipliers", "award_multipliers"), "from events where multiplier is not null"),
    **dict.fromkeys(("need_steps", "need_progress", "needs_met"), "from need_options"),
    "letter_choices": "from need_options where word is not null",
    "held_awards": "from need_awards",
    "award_results": "from awards where modes is not null or bands is not null",
    "endorsements": "from awards where endorsements is not null or step is not null",
}


def _value_macros(names: Collection[str]) -> str:
    """Defines the macros through which all steps read a contact's values. Only those with these names cost time.

    `value_of` gives one by its name, as text. `flags_of` turns a rule's `repeat` or `per` into a flag for each value.
    Contacts share a slot if they agree in `slot_of` and in their mode, which stands apart because it may be vague.
    `lacks` says whether a contact is without one of the flagged values.
    """
    values = [value for value in VALUES.values() if value.name in {*names, "station", "mode"}]
    keys = [value for value in values if {"repeat", "per"}.intersection(value.uses)]
    lacking = " or ".join(f"(flags.{value.name} and {value.sql} is null)" for value in keys if value.may_lack)
    cases = " ".join(f"when '{value.name}' then cast({value.sql} as text)" for value in values)
    flags = ", ".join(f"'{value.name}': list_contains(keys, '{value.name}')" for value in keys)
    parts = ", ".join(f"if(flags.{value.name}, {value.sql}, null)" for value in keys if value.name != "mode")
    return f"""
        create macro value_of(name, c) as case name {cases} end;
        create macro flags_of(keys) as {{{flags}}};
        create macro slot_of(flags, c) as row({parts});
        create macro lacks(flags, c) as {lacking};"""


def new_database(values: Collection[str] = VALUES) -> Database:
    """With the tables of the rules and the logs, still empty."""
    db = Database()
    for name, schema in (("records", RECORDS), ("heard", HEARD), ("claims", RECORDS), ("flaws", FLAWS)):
        db.make_log_table(name, schema)
    db.run(_value_macros(values))
    for file in ("inputs", "same_contacts", "skipped"):
        db.run(sql(file))
    return db


def run_stage(db: Database, stage: str) -> None:
    if stage == "1_logs":
        db.plan_for(is_small=not db.has_rows(f"from records offset {MOST_RECORDS_IF_SMALL}"))
    for table in STAGES[stage]:
        make_table(db, stage, table)
        if table == "earned":
            # An award that asks for others is decided after them.
            for step in _TOWARD_AN_HONOUR_ROLL * db.column("select coalesce(max(level), 0) from awards")[0]:
                make_table(db, stage, step)


def make_table(db: Database, stage: str, table: str) -> None:
    file = sql(f"{stage}/{table}")
    if table in ONLY_IF and not db.has_rows(ONLY_IF[table]):
        db.describe(file)
        return
    if table == "multipliers":
        db.run(sql("multiplier_steps"))
    if table == "endorsements":
        _try_endorsements(db)
    db.make(file, as_view=table in _VIEWS or (table in _VIEWS_UNLESS_SMALL and not db.is_small))
    if table == "letter_choices":
        choose_letters(db)


def _try_endorsements(db: Database) -> None:
    """The same steps decide on an endorsement as on an award, so the two cannot disagree."""
    db.run(sql("endorsing"))
    run_again(db, "endorsing", "3_awards", _TOWARD_AN_AWARD)


def run_again(db: Database, schema: str, stage: str, tables: tuple[str, ...]) -> None:
    """Runs some steps in a schema whose tables stand in front of those of the same names."""
    db.run(f"set search_path = '{schema},main'")
    try:
        for table in tables:
            make_table(db, stage, table)
    finally:
        db.run("set search_path = 'main'")
