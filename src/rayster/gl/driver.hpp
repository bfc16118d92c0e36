// The OpenGL driver behind the current context, whoever made that context.
#pragma once

#include <optional>
#include <string>

#include <glad/gl.h>

namespace rayster::gl {

/// Loads the functions of OpenGL 4.5, or throws SystemError. In a debug context, it also has
/// `check_errors` quote the driver's own words.
void load_functions(GLADloadfunc loader);

/// Whether contexts should be debug contexts: the environment variable RAYSTER_GL_DEBUG is set.
bool debug_wanted();

/// Throws SystemError if anything has failed since the last call, or if the context is lost.
void check_errors(const char* activity);

int get_integer(GLenum name);

struct DriverInfo {
  std::string renderer;
  std::string vendor;
  std::string version;
  bool software = false;
};

DriverInfo driver_info();

/// The GPU's own memory in bytes, if the driver tells it, as NVIDIA's and Mesa's do.
std::optional<std::size_t> video_memory();

}  // namespace rayster::gl
