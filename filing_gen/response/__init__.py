"""The letter that answers a regulator's objections."""

from .letter import response_outline

__all__ = ["response_outline"]
