// Wavefront MTL, with the statements that were later added for physically based materials.
#pragma once

#include "rayster/io/mesh/classic_material.hpp"

namespace rayster {

/// The materials in the bytes of `file`. Statements that mean nothing here are passed over.
std::vector<ClassicMaterial> parse_mtl(std::string bytes, const std::string& file);

}  // namespace rayster
