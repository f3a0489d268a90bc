"""What one case has taken from one table."""

from dataclasses import dataclass, field

from beamtab.inputs.reading import Reading
from beamtab.inputs.tables.cells import Remark
from beamtab.inputs.tables.columns import Column, Table
from beamtab.inputs.tables.notes import Clause


@dataclass
class Use:
    table: Table
    reading: Reading
    #: The file, as the case names it.
    file: str
    columns: set[Column] = field(default_factory=set)
    #: The notes that gave a column its unit, or agreed with it.
    clauses: set[Clause] = field(default_factory=set)
    #: Rows at the foot that have no position.
    dropped: set[Remark] = field(default_factory=set)
    #: The columns that were taken to be in the case's units for want of their own, and their
    #: properties' names.
    bare: dict[Column, str] = field(default_factory=dict)
    #: The columns whose units are not the case's, and those units.
    converted: dict[Column, str] = field(default_factory=dict)
    #: Whether beamtab chose the columns, so that the user should hear of the others.
    chosen: bool = False
    #: What the motion needs, and no column was found for.
    lacking: list[str] = field(default_factory=list)

    def warn(self, line: int, text: str) -> None:
        warning = f"{self.table.name}:{line}: {text}"
        if warning not in self.reading.warnings:
            self.reading.warnings.append(warning)
