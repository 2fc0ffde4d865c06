"""A state's own forms, filled in from the filing. The package is imported only for a filing that has one."""

from .filling import FilledForm, fill_forms

__all__ = ["FilledForm", "fill_forms"]
