"""The `public_*` views, and a connection that sees nothing else."""

from site_builder.config.site import Site
from site_builder.database import Database, sql_beside
from site_builder.public.reader import PublicReader

sql = sql_beside(__file__)

# Each is the name of a file in sql/, and uses only those before it.
VIEWS = (
    "public_results",
    "public_contacts",
    "public_activators",
    "public_callsigns",
    "public_diplomas",
    "public_award_results",
    "public_progress",
    "public_need_progress",
    "public_logs",
    "public_activity",
    "public_hall_of_fame",
)
# Small, and read for each event in turn.
_STORED = {"public_activators", "public_callsigns", "public_diplomas", "public_logs"}
# These exist only while an event runs.
RUNNING_VIEWS = ("public_calling", "public_calling_offers", "public_calling_plans", "public_on_air")


def public_views(db: Database, site: Site, preview: bool) -> PublicReader:
    """For everything that is written into the site. A query that names another table fails."""
    db.run(sql("inputs"))
    db.insert("hidden", ({"callsign": callsign} for callsign in site.settings.hidden))
    db.insert("hidden_times", ({"event": event.id} for event in site.events if event.rules.hide_times))
    db.insert("this_build", [{"preview": preview}])
    db.run(sql("hiding"))
    if not site.settings.hidden:
        db.run(sql("nothing_hidden"))
    db.run("attach ':memory:' as published")
    db.run("create macro published.number_text(number) as memory.number_text(number)")
    publish(db, VIEWS)
    return PublicReader(db.connection.cursor(), "published")


def publish(db: Database, views: tuple[str, ...]) -> None:
    for view in views:
        db.make(sql(view), as_view=view not in _STORED)
        db.run(f"create view published.{view} as from memory.{view}")
