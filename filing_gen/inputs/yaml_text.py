"""YAML read as text that knows its line, so that `010` and `NO` stay what they were typed as."""

from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import MappingNode, Node, SequenceNode

from filing_gen.figures import Source

from .errors import InputError


class Located(str):
    """Text with the place where it was written."""

    source: Source


def located(text: str, source: Source) -> Located:
    value = Located(text)
    value.source = source
    return value


def read_yaml(path: Path, name: str) -> dict[str, Any]:
    """The file's settings; `name` is how messages and figures refer to it."""
    try:
        root = YAML(typ="safe", pure=True).compose(path.read_text(encoding="utf-8-sig"))
    except (YAMLError, UnicodeError) as error:
        raise InputError(f"{name}: not readable as YAML: {error}") from None
    if not isinstance(root, MappingNode):
        raise InputError(f"{name}: expected settings, one 'name: value' a line")
    settings: dict[str, Any] = _plain(root, name)
    return settings


def _plain(node: Node, name: str) -> Any:
    if isinstance(node, SequenceNode):
        return [_plain(item, name) for item in node.value]
    if isinstance(node, MappingNode):
        mapping = {}
        for key_node, value_node in node.value:
            key = _plain(key_node, name)
            if key in mapping:
                raise InputError(f"{key.source}: '{key}' is given twice")
            mapping[key] = _plain(value_node, name)
        return mapping
    if node.tag == "tag:yaml.org,2002:null":
        return None
    return located(node.value, Source(name, node.start_mark.line + 1))
