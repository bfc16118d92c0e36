#include "fast_gpu.hpp"

#include <map>
#include <utility>

#include "rayster/gl/context_cache.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

// Work is numbered as it is sent, and none is done until the CPU waits for it.
struct FakeTimeline {
  int sent = 0, done = 0;
  GLint64 clock = 0, per_group = 0;
  GLint kibibytes = 0;
  GLuint widest = ~0U;  // in work groups
  bool timing = false;
  int band = 0;  // the largest dispatch since the last timestamp
  std::map<GLsync, int> fences;
  std::map<GLuint, std::pair<int, GLint64>> timestamps;
  FastGpu::Counts counts;

  void wait_for(int work) {
    counts.stalls += int{work == sent && done < sent};
    done = std::max(done, work);
  }
} timeline;

// The driver's own.
PFNGLGETSTRINGPROC real_string;
PFNGLGETSTRINGIPROC real_extension;
PFNGLGETINTEGERVPROC real_integer;
PFNGLDISPATCHCOMPUTEPROC real_dispatch;
PFNGLDISPATCHCOMPUTEINDIRECTPROC real_indirect;
PFNGLCLEARBUFFERFVPROC real_clear;
PFNGLFENCESYNCPROC real_fence;
PFNGLCLIENTWAITSYNCPROC real_wait;
PFNGLQUERYCOUNTERPROC real_stamp;
PFNGLGETQUERYOBJECTI64VPROC real_time;
PFNGLFINISHPROC real_finish;
PFNGLGETTEXTUREIMAGEPROC real_texture;
PFNGLGETNAMEDBUFFERSUBDATAPROC real_buffer;

const GLubyte* gl_text(const char* text) {
  return reinterpret_cast<const GLubyte*>(text);
}

}  // namespace

template <typename Function>
void FastGpu::replace(Function& entry, Function& real, std::type_identity_t<Function> stand_in) {
  real = std::exchange(entry, stand_in);
  restore_.emplace_back([&] { entry = real; });
}

FastGpu::FastGpu(std::chrono::nanoseconds per_group, int gibibytes) {
  use_gl();
  gl::context_cache().scratch.clear();
  timeline = {.per_group = per_group.count(), .kibibytes = gibibytes << 20};

  replace(glGetString, real_string,
          [](GLenum name) { return name == GL_RENDERER ? gl_text("A GPU") : real_string(name); });
  replace(glGetStringi, real_extension,
          [](GLenum /*name*/, GLuint /*index*/) { return gl_text("GL_NVX_gpu_memory_info"); });
  replace(glGetIntegerv, real_integer, [](GLenum name, GLint* value) {
    name == 0x9047 ? void(*value = timeline.kibibytes) : real_integer(name, value);
  });

  replace(glDispatchCompute, real_dispatch, [](GLuint x, GLuint y, GLuint z) {
    ++timeline.sent;
    timeline.clock += timeline.per_group * x * y;
    real_dispatch(std::min(x, timeline.widest), y, z);
    timeline.band = std::max(timeline.band, static_cast<int>(x * y));
  });
  replace(glDispatchComputeIndirect, real_indirect, [](GLintptr offset) {
    ++timeline.sent;
    real_indirect(offset);
  });
  // Each drawing of the scene clears the depth buffer first.
  replace(glClearBufferfv, real_clear, [](GLenum buffer, GLint index, const GLfloat* value) {
    ++timeline.sent;
    ++timeline.counts.draws;
    real_clear(buffer, index, value);
  });

  replace(glFenceSync, real_fence, [](GLenum condition, GLbitfield flags) {
    GLsync fence = real_fence(condition, flags);
    timeline.fences[fence] = timeline.sent;
    return fence;
  });
  replace(glClientWaitSync, real_wait, [](GLsync fence, GLbitfield flags, GLuint64 timeout) {
    const int work = timeline.fences.at(fence);
    if (timeout == 0 && work > timeline.done) return GLenum{GL_TIMEOUT_EXPIRED};
    timeline.wait_for(work);
    return real_wait(fence, flags, timeout);
  });
  replace(glQueryCounter, real_stamp, [](GLuint query, GLenum target) {
    timeline.timestamps[query] = {timeline.sent, timeline.clock};
    // Only bands are timed, and the filters between them are none.
    if (std::exchange(timeline.timing, !timeline.timing)) {
      timeline.counts.largest_band = std::max(timeline.counts.largest_band, timeline.band);
    }
    timeline.band = 0;
    real_stamp(query, target);
  });
  replace(glGetQueryObjecti64v, real_time, [](GLuint query, GLenum name, GLint64* value) {
    real_time(query, name, value);
    timeline.wait_for(timeline.timestamps.at(query).first);
    *value = timeline.timestamps.at(query).second;
  });

  // A read-back stalls even when it follows another.
  static constexpr auto stall = [] { timeline.wait_for(++timeline.sent); };
  replace(glFinish, real_finish, [] { stall(), real_finish(); });
  replace(glGetTextureImage, real_texture,
          [](auto... arguments) { stall(), real_texture(arguments...); });
  replace(glGetNamedBufferSubData, real_buffer,
          [](auto... arguments) { stall(), real_buffer(arguments...); });
}

FastGpu::~FastGpu() {
  for (const auto& restore : restore_) restore();
  gl::context_cache().scratch.clear();
}

void FastGpu::only_left_edges() {
  timeline.widest = 2;
}

FastGpu::Counts FastGpu::take_counts() {
  return std::exchange(timeline.counts, {});
}

}  // namespace rayster::test
