// glTF's extensions and codecs.
#pragma once

#include "fuzz/seeds.hpp"
#include "rayster/base/files.hpp"

namespace rayster::test {

void fuzz_gltf_extensions(const Path& path);
void fuzz_ktx2(const Path& path);
/// An input opens with its mode, its filter, its stride less 1, and two bytes of its count less 1.
void fuzz_meshopt(const Path& path);

Seeds gltf_extension_seeds();
Seeds ktx2_seeds();
Seeds meshopt_seeds();

}  // namespace rayster::test
