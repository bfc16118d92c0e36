#include "rayster/gl/delayed_read.hpp"

#include "rayster/base/error.hpp"
#include "rayster/gl/driver.hpp"

namespace rayster::gl {

namespace {

bool reached(GLsync fence, GLuint64 nanoseconds) {
  const GLenum outcome = glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, nanoseconds);
  if (outcome == GL_WAIT_FAILED) throw system_error("the OpenGL driver cannot wait for its work");
  return outcome != GL_TIMEOUT_EXPIRED;
}

void wait_for(GLsync fence) {
  while (!reached(fence, 1'000'000'000)) check_errors("waiting for the driver");
}

}  // namespace

DelayedRead::DelayedRead() : software_(driver_info().software), answers_(make_buffer()) {
  constexpr GLbitfield access = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
  constexpr GLsizeiptr bytes = slots * sizeof(std::uint32_t);
  glNamedBufferStorage(answers_.name(), bytes, nullptr, access | GL_CLIENT_STORAGE_BIT);
  mapped_ = static_cast<std::uint32_t*>(glMapNamedBufferRange(answers_.name(), 0, bytes, access));
  check_errors("mapping a buffer");
}

std::optional<std::uint32_t> DelayedRead::request(const Buffer& source, std::size_t offset) {
  constexpr GLsizeiptr word = sizeof(std::uint32_t);
  glCopyNamedBufferSubData(source.name(), answers_.name(), static_cast<GLintptr>(offset),
                           next_slot_ * word, word);
  pending_.push_back({{glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), glDeleteSync}, next_slot_});
  next_slot_ = (next_slot_ + 1) % slots;
  glFlush();  // so that the GPU has this work while the CPU waits for what came before
  return collect(software_ ? 0 : slots - 1);
}

std::optional<std::uint32_t> DelayedRead::collect(std::size_t most_left) {
  std::optional<std::uint32_t> newest;
  for (; !pending_.empty(); pending_.pop_front()) {
    if (pending_.size() > most_left) {
      wait_for(pending_.front().fence.get());
    } else if (!reached(pending_.front().fence.get(), 0)) {
      break;
    }
    newest = mapped_[pending_.front().slot];
  }
  return newest;
}

}  // namespace rayster::gl
