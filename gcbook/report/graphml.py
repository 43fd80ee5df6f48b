"""Write a directed graph as GraphML, which networkx, Gephi and Cytoscape open."""

from xml.etree.ElementTree import Element, SubElement, tostring

import pandas as pd

_TYPES = {"b": "boolean", "i": "long", "u": "long", "f": "double"}


def graphml(nodes: pd.DataFrame, links: pd.DataFrame) -> bytes:
    """`nodes` is indexed by name, and `links` has a source and a target. Other columns are kept."""
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    graph = Element("graph", edgedefault="directed")
    for kind, table in (("node", nodes), ("edge", links.set_index(["source", "target"]))):
        keys = [f"{kind}{number}" for number in range(table.shape[1])]
        for key, (name, dtype) in zip(keys, table.dtypes.items(), strict=True):
            described = {"attr.name": str(name), "attr.type": _TYPES.get(dtype.kind, "string")}
            SubElement(root, "key", {"id": key, "for": kind, **described})
        for at, *row in table.itertuples(name=None):
            ends = {"id": at} if kind == "node" else {"source": at[0], "target": at[1]}
            element = SubElement(graph, kind, {name: str(end) for name, end in ends.items()})
            for key, value in zip(keys, row, strict=True):
                if not pd.isna(value):
                    text = str(value).lower() if isinstance(value, bool) else str(value)
                    SubElement(element, "data", key=key).text = text
    root.append(graph)
    return tostring(root, encoding="utf-8", xml_declaration=True)
