// Wavefront MTL, with the statements that were later added for physically based materials.
#pragma once

#include <rayster/error.hpp>

#include "rayster/io/mesh/material/classic_material.hpp"

namespace rayster {

/// The materials in the bytes of `file`. Statements that mean nothing here are passed over, and so
/// are damaged ones, with one warning. Throws InputError if the bytes are not text.
std::vector<ClassicMaterial> parse_mtl(std::string bytes, const std::string& file,
                                       const Warn& warn);

}  // namespace rayster
