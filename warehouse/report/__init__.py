"""Reports: Quarto documents whose tables, figures and numbers all come from views."""

from warehouse.report.command import Outcome, ReportsFailedError, report

__all__ = ["Outcome", "ReportsFailedError", "report"]
