// The ways in which a call can fail, and the way to say that something was odd but survivable.
//
//   try {
//     rayster::Scene scene("model.glb", {.warn = [](const std::string& line) { log(line); }});
//   } catch (const rayster::InputError& error) {
//     log(error.what());  // model.glb: meshes[0].primitives[0]: ...
//   }
//
// A message is one line: the file or argument, the place in it and the cause. Where a setting would
// help, it stands in backticks, as `ignore_distortion` or `view=raster`. Running out of memory is
// std::bad_alloc. A call that throws leaves its scene and its renderer usable.
#ifndef RAYSTER_ERROR_HPP
#define RAYSTER_ERROR_HPP

#include <functional>
#include <stdexcept>
#include <string>

namespace rayster {

/// A file or an argument is at fault.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class MissingFileError : public InputError {
 public:
  using InputError::InputError;
};

/// The machine is at fault: there is no OpenGL, its driver failed, or a file cannot be written.
class SystemError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A Progress callback asked for the end.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

// Both callbacks run on the caller's thread, and what they throw ends the call and passes through.

using Warn = std::function<void(const std::string& message)>;

/// Told often what fraction of the work is done, from 0 to 1. Returning false cancels the work.
using Progress = std::function<bool(double fraction)>;

}  // namespace rayster

#endif  // RAYSTER_ERROR_HPP
