"""The base of every table in the project file."""

from typing import Any

from pydantic import BaseModel, ConfigDict, model_validator

from fishhouse.common.errors import suggest


class Strict(BaseModel):
    """Settings that cannot change once read, and that answer an unknown key with the nearest known one."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, dict) and (unknown := [key for key in given if key not in cls.model_fields]):
            raise ValueError(" ".join(f'Unknown key "{key}". {suggest(key, cls.model_fields)}' for key in unknown))
        return given
