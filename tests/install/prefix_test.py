"""What `cmake --install` leaves in a prefix."""
import os
import re
import sys

import pytest

from example_projects import build_and_run, call, only_glm


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    staged = tmp_path_factory.mktemp("prefix") / "staged"
    call("cmake", "--install", os.environ["RAYSTER_BUILD"], "--prefix", staged)
    return staged.rename(staged.with_name("moved"))  # it must not remember where it was


@pytest.mark.parametrize("name", ["camera", "library"])
def test_an_example_needs_only_glm_beside_it(name, prefix, tmp_path):
    package, = prefix.glob("**/cmake/rayster")
    build_and_run(name, tmp_path, f"-Drayster_DIR={package}", *only_glm(tmp_path))


def test_the_headers_include_only_each_other_glm_and_the_standard_library(prefix):
    included = {name for header in prefix.glob("include/rayster/*.hpp")
                for name in re.findall(r'#include [<"](.*)[>"]', header.read_text())}
    assert "rayster/renderer.hpp" in included
    for name in included:
        assert re.fullmatch(r"\w+|glm/.*", name) or (prefix / "include" / name).exists()


def test_the_library_exports_only_its_namespace(prefix):
    library, = prefix.glob("**/librayster.so")
    symbols = call("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
    assert symbols and [name for name in symbols if "7rayster" not in name] == []


def test_the_python_package_imports(prefix):
    package, = prefix.glob("**/rayster/py.typed")
    file = call(sys.executable, "-c", "import rayster; print(rayster.__file__)",
                env={**os.environ, "PYTHONPATH": str(package.parents[1])})
    assert file.startswith(str(prefix)) and package.with_name("_core.pyi").exists()


def test_every_link_of_the_manual_leads_somewhere(prefix):
    def anchors(page):
        return {re.sub(r"[^\w\- ]", "", title).strip().lower().replace(" ", "-")
                for title in re.findall(r"^#+ (.*)", page.read_text(), re.M)}

    links = [(page, link) for page in prefix.glob("share/doc/rayster/**/*.md")
             for link in re.findall(r"\]\((?!https?:)([^) ]+)\)", page.read_text())]
    broken = []
    for page, link in links:
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{page.name}: {link}")
    assert len(links) > 30 and broken == []
