// Image files of numbers -> images. The bytes tell the format; `name` is the file's, for messages.
// Whatever is wrong with the bytes is an InputError.
#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

/// From .npy, .npz, .exr, .pfm, .tiff or .png.
ScalarImage decode_depth_image(std::string_view bytes, const std::string& name);

/// Whether `decode_linear_image` knows the format.
bool is_linear_image(std::string_view bytes);

/// Linear RGB from .exr or .hdr, as stored: an EXR may hold negative numbers, infinity and NaN.
Image<glm::vec3> decode_linear_image(std::string_view bytes, const std::string& name);

}  // namespace rayster
