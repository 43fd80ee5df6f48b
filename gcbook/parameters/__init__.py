"""The parameters that every chapter has, and how a chapter's parameters are checked."""

from collections.abc import Callable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, get_args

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

from gcbook.checks import check_choice, check_version
from gcbook.errors import InputError, suggest

CHAPTERS = ("deconvolution", "voxelwise", "sampling", "triple_network", "validity")
FORMAT_VERSION = 1  # of parameter files; one without `format_version` has version 1


def _resolve(text: str, info: ValidationInfo) -> str:
    resolve: Callable[[str], str] | None = info.context
    return resolve(text) if resolve else text


# A file, folder or glob. `validate` makes it absolute.
PathText = Annotated[
    str,
    BeforeValidator(lambda value: str(value) if isinstance(value, Path) else value),
    Field(min_length=1),
    AfterValidator(_resolve),
]


class Parameters(BaseModel):
    """What every chapter takes. Each chapter's `ChapterParameters` adds its own."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )

    output_dir: PathText | None = Field(
        None, description="Folder for the report and results; `gcbook run` sets it from `-o`."
    )
    overwrite: bool = Field(False, description="Replace earlier results in that folder.")
    simulations: bool = Field(True, description="Run the checks on simulated data.")
    full: bool = Field(False, description="Also use the example data that PyPI does not ship.")
    seed: int = Field(0, ge=0, description="Seed of all random work.")

    @field_validator("*", mode="before")
    @classmethod
    def _true_is_no_number(cls, value: Any, info: ValidationInfo) -> Any:
        kind = cls.model_fields[str(info.field_name)].annotation
        if isinstance(value, bool) and bool not in (kind, *get_args(kind)):
            raise ValueError("It is not a yes-or-no setting")
        return value

    @property
    def own_data(self) -> bool:
        """Whether the run is on the user's data rather than the book's."""
        return getattr(self, "data", None) is not None


def parameter_model(chapter: str) -> type[Parameters]:
    """The chapter's `ChapterParameters` class."""
    check_choice(chapter, "The chapter", CHAPTERS)
    return import_module(f"gcbook.parameters.{chapter}").ChapterParameters


def validate(chapter: str, values: Mapping[str, Any], folder: Path | None = None) -> Parameters:
    """Check names and values, and make paths absolute.

    A relative path is looked for in `folder` first, and then in the working folder.
    """
    model = parameter_model(chapter)
    values = dict(values)
    check_version(values.pop("format_version", 1), FORMAT_VERSION, "The parameter file")
    for name in values:
        if name not in model.model_fields:
            raise InputError(
                f"The {chapter} chapter has no parameter {name!r}."
                + (
                    suggest(name, model.model_fields)
                    or f" Its parameters are {', '.join(model.model_fields)}."
                )
            )
    try:
        return model.model_validate(values, context=lambda text: _absolute(text, folder))
    except ValidationError as error:
        raise InputError(_explain(error, model, values)) from None


def _absolute(text: str, folder: Path | None = None) -> str:
    """Anchor a path or glob in `folder`, unless it is found only in the working folder."""
    path = Path(text).expanduser()
    if folder and not path.is_absolute() and (_found(folder, path) or not _found(Path(), path)):
        path = folder / path
    return str(path.absolute())


def _found(folder: Path, path: Path) -> bool:
    return (folder / path).exists() or any(folder.glob(str(path)))


def _explain(error: ValidationError, model: type[Parameters], values: Mapping[str, Any]) -> str:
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


def defaults(chapter: str) -> dict[str, Any]:
    """Each parameter's default as plain data, the user's data first and the common ones last."""
    values = parameter_model(chapter).model_validate({}).model_dump(mode="json")
    return dict(sorted(values.items(), key=lambda item: item[0] in Parameters.model_fields))
