"""Runs the Python blocks of each page of the manual, in order, as one script."""
import pathlib
import re
import shutil

import pytest

PROJECT = pathlib.Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.M | re.S)
PAGES = [page for page in [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]
         if BLOCK.search(page.read_text())]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_python_of(page, run, tmp_path):
    shutil.copytree(PROJECT / "scenes", tmp_path / "scenes")
    if re.search(r"load\(", "".join(BLOCK.findall(page.read_text()))):
        # It reads what the page's first command wrote.
        command = re.search(r"^rayster (render .*)", page.read_text().replace("\\\n", ""), re.M)
        run(command[1] + " --size 32x20 --spp 1")
    names = {"__name__": "manual"}
    for block in BLOCK.findall(page.read_text()):
        exec(compile(block, page.name, "exec"), names)
