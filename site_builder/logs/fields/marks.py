"""A logger's marks for contacts that were not completed, or that are not claimed in a contest."""

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import coalesce, map_distinct
from site_builder.logs.faults import LogWarning
from site_builder.logs.fields.flaws import Flaws

_INCOMPLETE = LogWarning(
    "a contact that the log marks as not completed is left out, unless another copy marks it as completed",
    "if it should count, set QSO_COMPLETE to Y and send the log again; "
    "if not, delete it and replace the earlier log (--replace), or [[strike]] it",
)
_UNCLAIMED = LogWarning(
    "a contact marked X-QSO (not claimed) is left out, unless another copy claims it, as an earlier QSO: line does",
    "if it should count, change it to QSO: or claim it in the logger; "
    "if not, delete it and replace the earlier log (--replace), or [[strike]] it",
)
# ADIF's QSO_COMPLETE may also be "?", which says nothing.
_ANSWERS = dict.fromkeys(("Y", "YES", "1", "TRUE"), True) | dict.fromkeys(("N", "NO", "NIL", "0", "FALSE"), False)


def marks(distinct: dict[str, pa.Array]) -> dict[str, pa.Array]:
    """`complete` and `claimed`, each null where the record does not say."""
    complete, claimed, unclaimed = (
        map_distinct(distinct[name], lambda text: _ANSWERS.get(text.upper()), pa.bool_())
        for name in ("complete", "claimed", "unclaimed")
    )
    return {"complete": complete, "claimed": coalesce(claimed, pc.invert(unclaimed))}


def warn_of_marks(columns: dict[str, pa.Array], relevant: pa.Array, flaws: Flaws) -> None:
    for name, fault in (("complete", _INCOMPLETE), ("claimed", _UNCLAIMED)):
        flaws.add(fault, "mark", pc.and_not(relevant, columns[name]))
