"""Keeps the old paths of moved modules working. An old path gives the very same module as the new one."""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType

_PREFIX = "site_builder."
MOVED = {
    "authoring.award_lines": "inspection.award_lines",
    "authoring.contact_lines": "inspection.contact_lines",
    "authoring.explanation": "inspection.explanation",
    "authoring.new_event": "scaffold.new_event",
    "authoring.new_site": "scaffold.new_site",
    "authoring.plain_text": "terminal_text",
    "authoring.queries": "inspection.user_sql",
    "authoring.scored": "inspection.scored",
    "authoring.starter_files": "scaffold.starter_files",
    "authoring.subject": "inspection.explained_callsign",
    "commands._callsigns": "commands._values",
    "config.toml_file": "config.toml.toml_file",
    "diplomas.artwork": "diplomas.drawing.artwork",
    "diplomas.base": "diplomas.drawing.stamping",
    "diplomas.brief": "diplomas.designs.inputs",
    "diplomas.canvas": "diplomas.drawing.canvas",
    "diplomas.classic": "diplomas.designs.classic",
    "diplomas.colours": "diplomas.drawing.colours",
    "diplomas.column": "diplomas.designs.column",
    "diplomas.design": "diplomas.designs.design",
    "diplomas.fonts": "diplomas.drawing.fonts",
    "diplomas.grid": "diplomas.designs.grid",
    "diplomas.guilloche": "diplomas.designs.guilloche",
    "diplomas.handouts": "diplomas.export",
    "diplomas.levels": "diplomas.designs.levels",
    "diplomas.look": "diplomas.designs.look",
    "diplomas.marks": "diplomas.designs.watermarks",
    "diplomas.offer": "diplomas.downloads",
    "diplomas.ornaments": "diplomas.designs.ornaments",
    "diplomas.overlay": "diplomas.designs.overlay",
    "diplomas.panel": "diplomas.designs.panel",
    "diplomas.pdf": "diplomas.drawing.pdf_objects",
    "diplomas.phrases": "diplomas.designs.phrases",
    "diplomas.pictures": "diplomas.drawing.pictures",
    "diplomas.publishing": "diplomas.jobs",
    "diplomas.specimens": "diplomas.drawing.raster",
    "diplomas.unused_keys": "diplomas.designs.unused_keys",
    "exports": "csv_files",
    "logs.adi": "logs.readers.adi",
    "logs.adi_parser": "logs.readers.adi_parser",
    "logs.adi_writer": "logs.readers.adi_writer",
    "logs.adif": "logs.readers.adif",
    "logs.adx": "logs.readers.adx",
    "logs.arrays": "logs.arrow_helpers",
    "logs.cabrillo": "logs.readers.cabrillo",
    "logs.delimited": "logs.tabular.delimited",
    "logs.edi": "logs.readers.edi",
    "logs.entries": "logs.raw_records",
    "logs.formats": "logs.detect",
    "logs.headings": "logs.tabular.headings",
    "logs.layouts": "logs.tabular.program_layouts",
    "logs.plain_columns": "logs.tabular.unheaded",
    "logs.tables": "logs.tabular.reader",
    "logs.typed_values": "logs.tabular.ambiguous_numbers",
    "logs.words": "logs.free_text",
    "logs.workbook_process": "logs.tabular.workbook_process",
    "logs.workbooks": "logs.tabular.workbooks",
    "pages.callsign_batches": "pages.callsign.batches",
    "pages.callsign_entries": "pages.callsign.model",
    "pages.callsign_pages": "pages.callsign.render",
    "pages.country_names": "wording.countries",
    "pages.files": "pages.static_files",
    "pages.goals": "pages.callsign.goals",
    "pages.log_states": "pages.event.log_states",
    "pages.overview": "pages.event.overview",
    "pages.publishing": "pages.jobs",
    "pages.rankings": "pages.event.rankings",
    "pages.register": "pages.event.register",
    "pages.sheets": "pages.page_spec",
    "pages.statistics": "pages.event.statistics",
    "pages.vocabulary": "pages.filters",
    "pages.world_map": "pages.event.world_map",
    "publishing.api": "github.api",
    "publishing.branch": "github.branch",
    "publishing.builder_pin": "github.builder_pin",
    "publishing.dates": "github.calendar_workflow",
    "publishing.markdown": "github.escaping",
    "publishing.own_wheel": "github.own_wheel",
    "publishing.publish": "github.publish_workflow",
    "publishing.report": "github.report",
    "publishing.runner": "github.runner",
    "publishing.workflow_files": "github.workflow_files",
    "reach": "config.eligibility",
    "scoring.database": "database",
    "scoring.ledger": "numbering.ledger",
    "scoring.ledger_dates": "numbering.ledger_dates",
    "scoring.lost_numbers": "numbering.lost_numbers",
    "scoring.renames": "numbering.renames",
    "uploads.arrivals": "filing.uploads",
    "uploads.attachments": "github.attachments",
    "uploads.filing": "filing.file_logs",
    "uploads.form": "github.upload_form",
    "uploads.from_issue": "github.upload_workflow",
    "uploads.local_files": "filing.local_files",
    "uploads.replies": "github.replies",
    "uploads.rows": "filing.attribution",
    "uploads.shelf": "filing.stored_logs",
    "uploads.site_page": "config.repository",
    "workers": "output.workers",
}
_OLD_PACKAGES = {"authoring", "publishing", "uploads"}


class Forwarder:
    """A finder and loader for Python's import system. It is asked last, so a real module always wins."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        old = name.removeprefix(_PREFIX)
        if name.startswith(_PREFIX) and (old in MOVED or old in _OLD_PACKAGES):
            return ModuleSpec(name, self, is_package=old in _OLD_PACKAGES)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if new := MOVED.get(module.__name__.removeprefix(_PREFIX)):
            sys.modules[module.__name__] = importlib.import_module(_PREFIX + new)


def forward_old_paths() -> None:
    sys.meta_path.append(Forwarder())
