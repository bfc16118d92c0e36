#!/usr/bin/env bash
# build_example.sh find_package|FetchContent SOURCE_FOLDER LIBRARY_BUILD_FOLDER GLM_DIR
# Builds and runs examples/camera outside the tree, as a user of the library would.
set -euo pipefail
way=$1 source=$2 library=$3 glm=$4
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$source/examples/camera" example

if [[ $way == find_package ]]; then
  cmake --install "$library" --prefix "$scratch/staged"
  mv staged installed  # an installation must not remember where it was
  cmake -S example -B build -DCMAKE_PREFIX_PATH="$scratch/installed"
else
  # A repository of the files as they are now, committed or not.
  unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
  mkdir repository
  cp -r "$source"/{CMakeLists.txt,cmake,include,shaders,src} repository
  git -C repository init --quiet --initial-branch=main
  git -C repository add .
  git -C repository -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
    commit --quiet --message=Snapshot
  # As on a machine that has GLM and nothing else.
  cmake -S example -B build -DRAYSTER_URL="file://$scratch/repository" \
    -DCMAKE_FIND_ROOT_PATH="$scratch/nothing" -Dglm_DIR="$glm" \
    -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY,PACKAGE}=ONLY
fi

cmake --build build
cmp build/shaders/camera.glsl "$source/shaders/camera/camera.glsl"
# The point is 1 right, 1 up and 4 ahead: 500 / 4 pixels from the middle, and near / 4 in depth.
diff <(build/camera_example) - <<'END'
screen 445 365, depth buffer 0.025
world 1.000 2.000, depth 4
ray 0.236 0.236 -0.943
uniforms 352 bytes
END
