"""From fishery extracts to a DuckDB warehouse and SEDAR working papers."""

from fishhouse.common.errors import BusyError, DataError, FishhouseError, ProjectError
from fishhouse.project import Project

__all__ = ["BusyError", "DataError", "FishhouseError", "Project", "ProjectError"]
