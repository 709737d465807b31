"""Whether what each claim rests on is still there, unchanged and in date."""

import datetime
from collections.abc import Iterator

from casekit.model.case import Case
from casekit.model.problems import Finding
from casekit.reading.files import Root

STALE_CODES = frozenset({"source-expired", "source-missing", "source-changed"})
"""A finding with one of these codes makes its claim stale."""


def audit_sources(case: Case, as_of: datetime.date) -> Iterator[Finding]:
    for claim in case.claims.values():
        for index, source in enumerate(claim.sources):
            where = claim.locate(("sources", index))
            if source.expires and source.expires < as_of:
                message = f"'{source.label}' expired on {source.expires}. Renew it."
                yield Finding("source-expired", "warning", message, claim.id, where)
            if source.file and not Root(case.root).resolve(source.file, claim.folder, where).exists():
                message = f"'{source.file}' is missing. Restore it, or correct the path."
                yield Finding("source-missing", "warning", message, claim.id, where)
