#pragma once

#include <array>

#include "rayster/render/renderer.hpp"

namespace rayster {

/// The two queues of queue.glsl, which take turns being read and filled.
class PixelQueues {
 public:
  /// Each holds `pixels`. The one to be filled starts empty.
  PixelQueues(Renderer& renderer, std::size_t pixels) {
    const std::size_t bytes = sizeof(gpu::QueueHeader) + pixels * sizeof(glm::uint);
    buffers_ = {&renderer.scratch("one queue", bytes), &renderer.scratch("other queue", bytes)};
    swap();
  }

  /// What was filled is read from now on, and the other is emptied.
  void swap() {
    std::swap(buffers_[0], buffers_[1]);
    buffers_[1]->set(gpu::QueueHeader{0, 1, 1, 0});
    buffers_[0]->bind_storage(gpu::STORAGE_QUEUE_IN);
    buffers_[1]->bind_storage(gpu::STORAGE_QUEUE_OUT);
  }

  /// Of the queue being read. It makes the CPU wait for the GPU.
  bool empty() const { return buffers_[0]->get<gpu::QueueHeader>().count == 0; }

  /// Runs `program` once for each pixel of the queue being read.
  void dispatch(const gl::Program& program) const { program.dispatch(*buffers_[0]); }

 private:
  std::array<gl::Buffer*, 2> buffers_{};
};

}  // namespace rayster
