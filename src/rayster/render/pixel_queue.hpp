#pragma once

#include <cstddef>

#include "common/shared.h"
#include "rayster/gl/delayed_read.hpp"
#include "rayster/gl/driver.hpp"
#include "rayster/gl/program.hpp"

namespace rayster {

inline std::size_t band_pixels(const gpu::Pass& pass) {
  return static_cast<std::size_t>(pass.rows.y - pass.rows.x) * pass.tile_size.x;
}

/// A queue of queue.glsl: one dispatch fills it, and a later one runs once for each of its pixels.
/// It stays on the device.
class PixelQueue {
 public:
  /// Makes room for the pixels of the pass's band. What it held may be lost.
  void reserve(const gpu::Pass& pass) {
    const std::size_t bytes = sizeof(gpu::QueueHeader) + band_pixels(pass) * sizeof(glm::uint);
    if (buffer_.bytes() < bytes) buffer_ = gl::Buffer(bytes);
  }

  /// Empties it.
  void start_filling(GLuint binding = gpu::STORAGE_QUEUE_OUT) {
    const gpu::QueueHeader empty{0, 1, 1, 0};
    glClearNamedBufferSubData(buffer_.name(), GL_RGBA32UI, 0, sizeof(empty), GL_RGBA_INTEGER,
                              GL_UNSIGNED_INT, &empty);
    buffer_.bind_storage(binding);
  }
  /// OpenGL wants a buffer behind each block that a shader declares, even if it reads none of it.
  void bind_as_input() const { buffer_.bind_storage(gpu::STORAGE_QUEUE_IN); }
  void feed(const gl::Program& program) const {
    bind_as_input();
    program.dispatch(buffer_);
  }

  /// It makes the CPU wait for the GPU.
  int size() const { return static_cast<int>(buffer_.get<gpu::QueueHeader>().count); }
  /// As DelayedRead::request.
  std::optional<std::uint32_t> request_size(gl::DelayedRead& sizes) const {
    return sizes.request(buffer_, offsetof(gpu::QueueHeader, count));
  }

 private:
  gl::Buffer buffer_;
};

/// Ends a loop in which each round's queue is filled from the last one's. A GPU's answer comes some
/// rounds late, since a few empty dispatches cost it less than one stall.
class Rounds {
 public:
  /// `costly`: even a round with an empty queue takes time.
  void start(bool costly = false) {
    sizes_.forget();
    round_ = 0;
    between_requests_ = costly || software_ ? 1 : 4;
  }
  /// False once `queue`, or that of an earlier round, is known to be empty.
  bool go_on(const PixelQueue& queue) {
    return round_++ % between_requests_ != 0 || queue.request_size(sizes_) != 0U;
  }

 private:
  bool software_ = gl::driver_info().software;
  gl::DelayedRead sizes_;
  int round_ = 0, between_requests_ = 1;
};

}  // namespace rayster
