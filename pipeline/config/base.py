"""The base of every section of a config."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict, model_validator

from hullfatigue.errors import InputError, Place, UnknownKeyError, suggestion


class Section(BaseModel):
    """A frozen set of keys. Letter case is ignored, and an unknown key is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        keys = [str(key).strip().lower() for key in values]
        for given, key in zip(values, keys, strict=True):
            if key not in cls.model_fields:
                remedy = "Write decimals with a point." if key[:1].isdigit() else suggestion(key, cls.model_fields)
                raise UnknownKeyError("This key is not known.", remedy, (str(given)[:60],))
        require_distinct(keys, "key")
        return dict(zip(keys, values.values(), strict=True))


def by_plain_key(section: Mapping[Any, Any]) -> dict[str, Any]:
    """A section as it was given, with its keys as the schema spells them."""
    return {str(key).strip().lower(): value for key, value in section.items()}


def require_distinct(values: Iterable[Hashable], what: str, place: Place = ()) -> None:
    seen = set()
    for value in values:
        if value in seen:
            raise InputError(f"The {what} {value!r} is given twice.", "Change or remove one.", place)
        seen.add(value)
