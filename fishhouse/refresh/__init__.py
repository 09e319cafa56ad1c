"""Bringing a project up to date: plan, build, swap, and the reports on what is stale and what changed."""
