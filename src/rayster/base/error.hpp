// The two ways that work can fail, and the way to say that something was odd but survivable.
// A message is one line: the file, the place in it and the cause.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include <fmt/core.h>

namespace rayster {

/// The user's files or flags are at fault. Exit status 2.
class InputError : public std::runtime_error {
 public:
  template <typename... Args>
  explicit InputError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// The machine is at fault: no OpenGL, no memory, cannot write. Exit status 3.
class SystemError : public std::runtime_error {
 public:
  template <typename... Args>
  explicit SystemError(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

using Warn = std::function<void(const std::string&)>;

}  // namespace rayster
