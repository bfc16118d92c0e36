#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rayster/base/error.hpp"
#include "rayster/gl/context_cache.hpp"

namespace rayster::gl {

/// An OpenGL 4.5 core context through EGL, which needs no display. It is current on the thread
/// that made it while it lives, so that thread must have no other. The library's is a Device's.
class HeadlessContext {
 public:
  /// `device` is an index into `list_devices()`. Without it, the first that works is taken.
  /// `warn` is told if that is software on a machine that has a GPU. Throws SystemError.
  explicit HeadlessContext(std::optional<int> device = std::nullopt, const Warn& warn = {});
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  ~HeadlessContext();

 private:
  /// Why it cannot be used, if so.
  std::optional<std::string> open(void* display);

  void* display_ = nullptr;
  void* context_ = nullptr;
  std::optional<ContextCache> cache_{std::in_place};
};

}  // namespace rayster::gl
