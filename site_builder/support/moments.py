"""Inside awardsite, a moment is a datetime in UTC that names no zone."""

from datetime import UTC, datetime


def naive_utc(moment: datetime) -> datetime:
    """In whole seconds. A moment without a zone is taken to be in UTC."""
    return (moment.astimezone(UTC) if moment.tzinfo else moment).replace(tzinfo=None, microsecond=0)


def utc_now() -> datetime:
    return naive_utc(datetime.now(UTC))
