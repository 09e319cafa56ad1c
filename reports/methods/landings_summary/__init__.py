"""The paper and the export of landings_summary."""
