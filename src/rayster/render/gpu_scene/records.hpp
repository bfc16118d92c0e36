#pragma once

#include <vector>

#include "rayster/gl/objects.hpp"
#include "rayster/gl/shader_source.hpp"

namespace rayster {

/// The triangles and nodes of bvh/layout.h. They lie in one buffer texture, or in a few pages if
/// the driver's hold too little.
class GpuRecords {
 public:
  static std::size_t most_texels();

  GpuRecords() = default;
  explicit GpuRecords(std::size_t texels);
  explicit operator bool() const { return !pages_.empty(); }

  /// As those of gl::Buffer.
  void write_bytes(const void* data, std::size_t offset, std::size_t bytes);
  void read_bytes(void* data, std::size_t bytes, std::size_t offset);

  void define(gl::Defines& defines) const;
  void bind() const;

 private:
  template <typename Copy>
  void for_each_page(std::size_t offset, std::size_t bytes, Copy copy);

  int page_bits_ = 0;
  std::vector<gl::BufferTexture> pages_;
};

}  // namespace rayster
