"""The examples, with rayster from a git URL through FetchContent."""
import os
import re
import shutil

import pytest

from example_projects import PROJECT, build_and_run, call, only_glm


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    """Of a repository of the files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    shutil.copy(PROJECT / "CMakeLists.txt", folder)
    for name in ("cmake", "include", "shaders", "src"):
        shutil.copytree(PROJECT / name, folder / name)
    for name in ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"):
        os.environ.pop(name, None)
    call("git", "init", "--initial-branch=main", cwd=folder)
    call("git", "add", ".", cwd=folder)
    call("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c",
         "commit.gpgsign=false", "commit", "--message=Snapshot", cwd=folder)
    return f"-DRAYSTER_URL=file://{folder}"


def test_the_camera_needs_only_glm(url, tmp_path):
    build_and_run("camera", tmp_path, url, *only_glm(tmp_path))


def test_the_library_builds_without_what_is_optional(url, tmp_path):
    optional = re.findall(r"^rayster_find\((\w+) DEBIAN \S+ OPTIONAL_FOR",
                          (PROJECT / "cmake/dependencies.cmake").read_text(), re.M)
    assert "assimp" in optional
    build_and_run("library", tmp_path, url, "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0",
                  *(f"-DRAYSTER_WITH_{name.upper()}=OFF" for name in optional))
