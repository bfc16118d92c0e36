// NumPy's .npz format: a ZIP archive of .npy files.
#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

bool is_npz(std::string_view bytes);

/// The array named "depth", else the only one with that in its name, else the only one.
ScalarImage decode_npz(std::string_view bytes, const std::string& name);

}  // namespace rayster
