// Seeds for the depth readers that tests/fuzz/seeds.hpp lacks, and the diagnosis as a target.
#pragma once

#include "fuzz/seeds.hpp"
#include "rayster/base/files.hpp"

namespace rayster::test {

Seeds depth_png_seeds();
Seeds depth_exr_seeds();
Seeds depth_tiff_seeds();
Seeds npz_seeds();

/// Diagnoses an NPY file against a small scene, with a tracer that needs no OpenGL.
void fuzz_diagnosis(const Path& path);
Seeds diagnosis_seeds();

}  // namespace rayster::test
