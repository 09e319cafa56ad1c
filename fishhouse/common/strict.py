"""The base of every table in the project file."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, model_validator

from fishhouse.common.concerns import known_codes
from fishhouse.common.errors import suggest


def as_list(given: Any) -> Any:
    return [given] if isinstance(given, str) else given


AcceptedCodes = Annotated[list[str], BeforeValidator(as_list), AfterValidator(known_codes)]
"""The findings that the analyst has looked into. They leave the terminal, and stay in the warehouse and papers."""


class Strict(BaseModel):
    """Settings that cannot change once read, and that answer an unknown key with the nearest known one."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, dict) and (unknown := [key for key in given if key not in cls.model_fields]):
            raise ValueError(" ".join(f'Unknown key "{key}". {suggest(key, cls.model_fields)}' for key in unknown))
        return given
