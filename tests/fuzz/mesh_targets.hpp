// OFF, 3MF, gzip and the images of materials.
#pragma once

#include "fuzz/seeds.hpp"
#include "rayster/base/files.hpp"

namespace rayster::test {

/// The input is a 3MF's model part. Inside an archive, checksums would stop every mutation.
void fuzz_3mf_model(const Path& path);
void fuzz_texture(const Path& path);

Seeds off_seeds();
Seeds three_mf_model_seeds();
Seeds three_mf_seeds();
Seeds gzip_seeds();
Seeds tiff_texture_seeds();
Seeds webp_texture_seeds();
Seeds exr_texture_seeds();

}  // namespace rayster::test
