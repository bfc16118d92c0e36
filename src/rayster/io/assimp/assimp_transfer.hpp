// A model as bytes, to carry it from one process of this program to another.
#pragma once

#include "rayster/io/assimp/assimp_model.hpp"

namespace rayster {

std::string pack_model(AssimpModel model);

/// Nothing if `bytes` end early.
std::optional<AssimpModel> unpack_model(std::string_view bytes);

}  // namespace rayster
