// KHR_texture_basisu: KTX2 images of Basis Universal blocks, through libktx.
#pragma once

#include <string>
#include <string_view>

#include "rayster/image/image.hpp"

namespace rayster::gltf {

bool is_ktx2(std::string_view bytes);

/// By its header alone. Throws InputError, starting with `name`, for a file that is cut short, that
/// is not one 2D image or that claims too much, and for any file if the build has no libktx.
glm::ivec2 ktx2_size(std::string_view bytes, const std::string& name);

/// Its finest level.
Image<Rgba8> decode_ktx2(std::string_view bytes, const std::string& name);

}  // namespace rayster::gltf
