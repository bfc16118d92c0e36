// The colours of vertices and faces: their range, and which of several kinds shows.
#pragma once

#include "rayster/io/mesh/repairs.hpp"

namespace rayster {

/// Among colours as a file has them, this stands for none.
inline constexpr glm::vec4 no_color{-1};

/// The linear colour of sRGB-encoded channels of 0 to 1.
glm::vec4 vertex_color(const glm::dvec3& encoded);

/// Makes linear the colours that were stored as a file has them: sRGB, up to 1 or else up to 255,
/// as most of them suggest. NaN becomes the mean of the others, and `no_color` becomes `absent`.
void decode_colors(std::vector<glm::vec4>& colors, Repairs& repairs, float absent = 1);

/// Whether they are all one grey, which is what tools write for vertices that have no colour.
bool is_filler(const std::vector<glm::vec4>& colors);

/// Decodes the colours of the vertices and those of the triangles, if there are any, and leaves in
/// `polygons` the kind that tells more. It must be mended, since this may smooth it.
void settle_colors(Polygons& polygons, std::vector<glm::vec4> of_triangles, Repairs& repairs);

/// Whitens the triangles whose material is `textured`. A scan's texture and its vertex colours
/// show the same surface, so their product would be too dark.
void drop_colors_under(const std::vector<bool>& textured, Mesh& mesh);

}  // namespace rayster
