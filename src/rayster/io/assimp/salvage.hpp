// Assimp refuses a whole file for one bad index of a normal. These are copies of a file with less
// damage, so that Assimp can be asked again. Each gives nothing if it finds nothing to change.
#pragma once

#include <optional>
#include <string>

#include "rayster/io/mesh/repairs.hpp"

namespace rayster {

/// Without the one layer of one mesh that Assimp's `refusal` points into. Text or binary.
std::optional<std::string> fbx_mended(const std::string& bytes, const std::string& refusal,
                                      Repairs& repairs);

/// Without any normals, UVs and vertex colours.
std::optional<std::string> fbx_without_attributes(const std::string& bytes);

/// Also without the materials of faces, by which Assimp would split a mesh.
std::optional<std::string> fbx_unsplit(const std::string& bytes);

// Those for Collada give nothing also if the text is no XML, or if the build has no XML library.

/// With NaN for each normal, UV or colour whose index leads nowhere, and for each value of a
/// material that is no number.
std::optional<std::string> collada_mended(const std::string& text, const std::string& refusal,
                                          Repairs& repairs);

std::optional<std::string> collada_without_attributes(const std::string& text);

/// Whether a face's index of a vertex is negative. Assimp would take 0 for it.
bool has_negative_vertex_index(const std::string& collada);

}  // namespace rayster
