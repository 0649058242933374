"""Print a pin to the lowest allowed version of every dependency that a user or a test needs."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in sorted({*project["dependencies"], *extras["plot"], *extras["test"]}):
    print(re.sub("[>~]=", "==", requirement))
