"""The command line."""

from fishhouse.cli.commands import app, main

__all__ = ["app", "main"]
