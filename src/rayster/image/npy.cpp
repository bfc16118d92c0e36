#include "rayster/image/npy.hpp"

#include <bit>

#include <fmt/core.h>

namespace rayster {

static_assert(std::endian::native == std::endian::little);

std::string encode_npy(const Image<float>& image) {
  std::string header =
      fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}), }}", image.size.y,
                  image.size.x);
  // Magic, version and length take 10 bytes, and the data starts at a multiple of 64.
  header.append(63 - (10 + header.size()) % 64, ' ').push_back('\n');

  std::string bytes("\x93NUMPY\x01\x00", 8);
  bytes.push_back(static_cast<char>(header.size() & 0xff));
  bytes.push_back(static_cast<char>(header.size() >> 8));
  bytes += header;
  bytes.append(reinterpret_cast<const char*>(image.pixels.data()),
               image.pixels.size() * sizeof(float));
  return bytes;
}

}  // namespace rayster
