"""The `report` section."""

from typing import Annotated

from pydantic import Field

from hullfatigue.config.base import Section
from hullfatigue.config.values import Name


class Report(Section):
    project: Name | None = None
    """As it appears in the title block."""
    revision: Name | None = None
    """Likewise."""
    author: Name | None = None
    """Likewise."""
    sheets: Annotated[int, Field(ge=0, le=20)] = 3
    """How many governing welds get [a sheet and a workbook](report.md#a-welds-sheet)."""
