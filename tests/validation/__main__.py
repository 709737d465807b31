"""Print each published figure beside casekit's, and put the tables into the page that is named."""

import sys
from pathlib import Path

from tests.validation.page import tables, with_tables

print(made := tables())
for page in map(Path, sys.argv[1:]):
    page.write_text(with_tables(page.read_text("utf-8"), made), "utf-8")
sys.exit("casekit is wrong" in made)
