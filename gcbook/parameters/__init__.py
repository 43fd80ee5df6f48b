"""Each chapter's parameters: their defaults, limits and descriptions."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from gcbook.arguments import check_choice, check_version
from gcbook.parameters.common import Parameters
from gcbook.study.options import StudyOptions

CHAPTERS = ("deconvolution", "voxelwise", "sampling", "triple_network", "validity", "network")
FORMAT_VERSION = 1  # of parameter files; one without `format_version` has version 1


def parameter_model(chapter: str) -> type[Parameters]:
    """The chapter's `ChapterParameters` class."""
    check_choice(chapter, "The chapter", CHAPTERS)
    return import_module(f"gcbook.parameters.{chapter}").ChapterParameters


def validate(chapter: str, values: Mapping[str, Any], folder: Path | None = None) -> Parameters:
    """Check a chapter's parameters. A relative path is looked for in `folder` first."""
    values = dict(values)
    check_version(values.pop("format_version", 1), FORMAT_VERSION, "The parameter file")
    return parameter_model(chapter).checked(values, f"The {chapter} chapter", folder)


def sections(chapter: str) -> dict[str, dict[str, Any]]:
    """The defaults as plain data under their headings, the chapter's own first."""
    model = parameter_model(chapter)
    values = model.model_validate({}).model_dump(mode="json")
    shared = [n for n in StudyOptions.model_fields if n != "seed"] + list(Parameters.model_fields)
    headings = StudyOptions.headings | Parameters.headings | model.headings
    found: dict[str, dict[str, Any]] = {}
    heading = "This chapter"
    for name in [*(name for name in values if name not in shared), *shared]:
        if name in values:
            heading = headings.get(name, heading)
            found.setdefault(heading, {})[name] = values[name]
    return found


def defaults(chapter: str) -> dict[str, Any]:
    """Each parameter's default as plain data."""
    return {name: value for group in sections(chapter).values() for name, value in group.items()}
