// Image files as bytes, for tests to read back.
#pragma once

#include "rayster/image/exr.hpp"
#include "rayster/image/npy.hpp"
#include "rayster/image/pfm.hpp"
#include "rayster/image/png16.hpp"

namespace rayster::test {

inline std::string encode_exr(const Samples& image, std::string_view channel_names) {
  return bytes_from([&](std::ostream& out) { write_exr(out, image, channel_names); });
}

inline std::string encode_npy(const Samples& image) {
  return bytes_from([&](std::ostream& out) { write_npy(out, image); });
}

inline std::string encode_pfm(const Samples& image) {
  return bytes_from([&](std::ostream& out) { write_pfm(out, image); });
}

inline std::string encode_png16(const Samples& image) {
  return bytes_from([&](std::ostream& out) { write_png_by_rows(out, image); });
}

}  // namespace rayster::test
