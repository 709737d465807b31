"""The `{file: PATH, top: GATE}` map by which a case names a fault tree."""

from pydantic import Field

from casekit.model.fields import Model, Text, Texts


class TreeEntry(Model):
    """A fault tree in the Open-PSA Model Exchange Format."""

    file: Texts = Field(min_length=1, description="The XML file, or a list of them, relative to this file.")
    top: Text | None = Field(
        None, description="The top gate, if the files have several. A private gate is written TREE.GATE."
    )
