"""The `eflh` command, and its pictures."""

from .dispatch import main

__all__ = ["main"]
