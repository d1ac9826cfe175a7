"""The path of a load: read, weigh against what is stored, gate, store."""

from warehouse.loading.command import check, load, load_each, preview, weigh
from warehouse.loading.results import Loaded, Question

__all__ = ["Loaded", "Question", "check", "load", "load_each", "preview", "weigh"]
