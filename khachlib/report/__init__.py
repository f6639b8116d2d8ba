"""The analyst's report: the pieces that the report notebook shows."""

from khachlib.report.document import Report

__all__ = ["Report"]
