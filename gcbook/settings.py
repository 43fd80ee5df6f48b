"""Named settings that are checked as a whole, with one clear message for each fault."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from gcbook.errors import InputError, suggest
from gcbook.yaml_text import parse_value


def _resolve(text: str, info: ValidationInfo) -> str:
    resolve: Callable[[str], str] | None = info.context
    return resolve(text) if resolve else text


# A file, folder or glob. `checked` makes it absolute.
PathText = Annotated[
    str,
    BeforeValidator(lambda value: str(value) if isinstance(value, Path) else value),
    Field(min_length=1),
    AfterValidator(_resolve),
]


def _as_name(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _as_names(value: Any) -> Any:
    value = _as_name(value)
    if isinstance(value, str):
        return [name.strip() for name in value.split(",") if name.strip()]
    return value


# YAML reads `session: 1` as a number, and the command line gives a list as "a,b".
Name = Annotated[str, BeforeValidator(_as_name)]
Names = Annotated[list[Name], BeforeValidator(_as_names)]


class Settings(BaseModel):
    """`headings` names the field with which each group of settings starts."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )
    headings: ClassVar[dict[str, str]] = {}

    @field_validator("*", mode="before")
    @classmethod
    def _as_meant(cls, value: Any, info: ValidationInfo) -> Any:
        """Papermill's -p passes a list, a mapping or null as text. And true is no number."""
        kind = cls.model_fields[str(info.field_name)].annotation
        if isinstance(value, str) and (_holds_several(kind) or value == "null"):
            parsed = parse_value(value.strip())
            value = parsed if isinstance(parsed, list | dict | None) and value else value
        if isinstance(value, bool) and bool not in (kind, *get_args(kind)):
            raise ValueError("It is not a yes-or-no setting")
        return value

    @classmethod
    def checked(cls, values: Mapping[str, Any], owner: str, folder: Path | None = None) -> Self:
        """Check names and values, and make paths absolute.

        A relative path is looked for in `folder` first, and then in the working folder.
        """
        for name in values:
            if name not in cls.model_fields:
                raise InputError(
                    f"{owner} has no parameter {name!r}."
                    + (
                        suggest(name, cls.model_fields)
                        or f" Its parameters are {', '.join(cls.model_fields)}."
                    )
                )
        try:
            return cls.model_validate(values, context=lambda text: _absolute(text, folder))
        except ValidationError as error:
            raise InputError(_explain(error, cls, values)) from None


def _holds_several(kind: Any) -> bool:
    return get_origin(kind) in (list, tuple, dict) or any(map(_holds_several, get_args(kind)))


def _absolute(text: str, folder: Path | None = None) -> str:
    """Anchor a path or glob in `folder`, unless it is found only in the working folder."""
    path = Path(text).expanduser()
    if folder and not path.is_absolute() and (_found(folder, path) or not _found(Path(), path)):
        path = folder / path
    return str(path.absolute())


def _found(folder: Path, path: Path) -> bool:
    return (folder / path).exists() or any(folder.glob(str(path)))


def _explain(error: ValidationError, model: type[Settings], values: Mapping[str, Any]) -> str:
    reasons: dict[str, list[str]] = {}
    for problem in error.errors():
        name = str(problem["loc"][0]) if problem["loc"] else ""
        reasons.setdefault(name, []).append(problem["msg"].removeprefix("Value error, "))
    lines = []
    for name, messages in reasons.items():
        reason = "; or ".join(dict.fromkeys(m.rstrip(".") for m in messages)) + "."
        if name:
            meaning = model.model_fields[name].description
            reason = f"Parameter {name} cannot be {values.get(name)!r}. {reason} {name}: {meaning}"
        lines.append(reason)
    return "\n".join(lines)
