// The errors of rayster/error.hpp, with formatted messages.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <rayster/error.hpp>

namespace rayster {

template <typename... Args>
InputError input_error(fmt::format_string<Args...> format, Args&&... args) {
  return InputError{fmt::format(format, std::forward<Args>(args)...)};
}

template <typename... Args>
SystemError system_error(fmt::format_string<Args...> format, Args&&... args) {
  return SystemError{fmt::format(format, std::forward<Args>(args)...)};
}

}  // namespace rayster
