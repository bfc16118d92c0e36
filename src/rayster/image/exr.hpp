// OpenEXR. Readers give the display window of the first part, with 0 where it has no data.
#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

/// Lossless, from floats. Each letter of `channel_names` names a channel of `image`, as in "RGB".
/// `out` must be able to seek.
void write_exr(std::ostream& out, const Samples& image, std::string_view channel_names);

bool is_exr(std::string_view bytes);

/// The channel Z, else Blender's depth, else one with "depth" in its name, else Y, else R, else the
/// only one.
ScalarImage decode_exr_depth(std::string_view bytes, const std::string& name);

/// The channels R, G and B, or a grey image's one.
Image<glm::vec3> decode_exr_color(std::string_view bytes, const std::string& name);

/// Of the picture, without reading its pixels.
glm::ivec2 exr_size(std::string_view bytes, const std::string& name);

/// What `convert` makes of each pixel's colour and alpha, row by row: no image of floats is held.
Image<Rgba8> decode_exr_rgba8(std::string_view bytes, const std::string& name,
                              const std::function<Rgba8(const glm::vec4&)>& convert);

}  // namespace rayster
