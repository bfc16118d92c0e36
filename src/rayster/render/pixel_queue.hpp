#pragma once

#include "common/shared.h"
#include "rayster/gl/program.hpp"

namespace rayster {

/// A queue of queue.glsl: one dispatch fills it, and a later one runs once for each of its pixels.
class PixelQueue {
 public:
  explicit PixelQueue(int most_pixels)
      : buffer_(sizeof(gpu::QueueHeader) + most_pixels * sizeof(glm::uint)) {}

  /// Empties it.
  void start_filling(GLuint binding = gpu::STORAGE_QUEUE_OUT) {
    buffer_.set(gpu::QueueHeader{0, 1, 1, 0});
    buffer_.bind_storage(binding);
  }
  /// These make the CPU wait for the GPU.
  int size() const { return static_cast<int>(buffer_.get<gpu::QueueHeader>().count); }
  bool empty() const { return size() == 0; }
  /// OpenGL wants a buffer behind each block that a shader declares, even if it reads none of it.
  void bind_as_input() const { buffer_.bind_storage(gpu::STORAGE_QUEUE_IN); }
  void feed(const gl::Program& program) const {
    bind_as_input();
    program.dispatch(buffer_);
  }

 private:
  gl::Buffer buffer_;
};

}  // namespace rayster
