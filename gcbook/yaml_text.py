"""Read parameters that come as text, from a YAML file or a command line."""

import re
from collections import Counter
from typing import Any, ClassVar

import yaml

from gcbook.errors import InputError, listing

_MAX_DEPTH = 20


class Loader(yaml.SafeLoader):
    """YAML in which 007, no and 2024-01-02 stay text, 1e-3 is a number, and no key repeats."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth = getattr(self, "depth", 0) + 1
        if self.depth > _MAX_DEPTH:
            raise InputError(
                f"The parameters are nested more than {_MAX_DEPTH} levels deep, on line "
                f"{self.line + 1}. Write one `name: value` a line, with plain lists as values."
            )
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = Counter(str(key.value) for key, _ in node.value)
        repeated = [key for key, count in keys.items() if count > 1]
        if repeated:
            raise yaml.YAMLError(f"{listing(repeated)} is given twice")
        return super().construct_mapping(node, deep)


_SCALARS = {
    "null": r"~|null|Null|NULL|None|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"-?(0|[1-9][0-9]*)",
    "float": r"-?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?",
}
for _kind, _pattern in _SCALARS.items():
    Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_kind}", re.compile(f"({_pattern})$"), None)


def parse_value(text: str) -> Any:
    """A command-line value: a number, true, false, null, a [list] or a {mapping}; else text."""
    if text[:1] in "[{" or re.fullmatch("|".join(_SCALARS.values()), text):
        try:
            return yaml.load(text, Loader)
        except yaml.YAMLError:
            pass  # such as the glob [ab]*.csv
    return text
