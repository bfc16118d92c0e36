#include "rayster/gl/driver.hpp"

#include <cstdlib>
#include <string_view>

#include "rayster/base/error.hpp"

namespace rayster::gl {

namespace {

std::string get_string(GLenum name) {
  const auto* text = reinterpret_cast<const char*>(glGetString(name));
  return text == nullptr ? "" : text;
}

// Empty outside a debug context.
std::string first_logged_message() {
  std::string message(get_integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH), '\0');
  if (message.empty()) return message;
  glGetDebugMessageLog(1, static_cast<GLsizei>(message.size()), nullptr, nullptr, nullptr, nullptr,
                       nullptr, message.data());
  message.pop_back();
  return message;
}

}  // namespace

void load_functions(GLADloadfunc loader) {
  // EGL's functions serve every context, and another thread may be calling them.
  static const int version = gladLoadGL(loader);
  if (version < GLAD_MAKE_VERSION(4, 5)) {
    throw system_error("no OpenGL 4.5: the driver offers an older version");
  }
  if ((get_integer(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_DEBUG_BIT) == 0) return;
  glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
  glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_FALSE);
  for (const GLenum type : {GL_DEBUG_TYPE_ERROR, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR}) {
    glDebugMessageControl(GL_DEBUG_SOURCE_API, type, GL_DONT_CARE, 0, nullptr, GL_TRUE);
  }
}

bool debug_wanted() {
  return std::getenv("RAYSTER_GL_DEBUG") != nullptr;
}

void check_errors(const char* activity) {
  const GLenum error = glGetError();
  if (error == GL_CONTEXT_LOST || glGetGraphicsResetStatus() != GL_NO_ERROR) {
    throw system_error("the graphics driver reset itself while {}; start again", activity);
  }
  const std::string message = first_logged_message();
  if (error == GL_OUT_OF_MEMORY) throw system_error("out of graphics memory while {}", activity);
  if (error != GL_NO_ERROR || !message.empty()) {
    throw system_error("OpenGL error {:#06x} while {}{}{}", error, activity,
                       message.empty() ? "" : ": ", message);
  }
}

int get_integer(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

DriverInfo driver_info() {
  DriverInfo info{get_string(GL_RENDERER), get_string(GL_VENDOR), get_string(GL_VERSION)};
  for (const char* name : {"llvmpipe", "softpipe", "SWR"}) {
    info.software |= info.renderer.find(name) != std::string::npos;
  }
  return info;
}

std::optional<std::size_t> video_memory() {
  constexpr GLenum dedicated_kibibytes = 0x9047;
  for (int i = get_integer(GL_NUM_EXTENSIONS); i-- > 0;) {
    const std::string_view name = reinterpret_cast<const char*>(glGetStringi(GL_EXTENSIONS, i));
    if (name == "GL_NVX_gpu_memory_info")
      return std::size_t{1024} * get_integer(dedicated_kibibytes);
  }
  return std::nullopt;
}

}  // namespace rayster::gl
