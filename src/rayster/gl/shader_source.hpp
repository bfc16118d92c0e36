// GLSL has no #include, so the files of a shader are joined here.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace rayster::gl {

/// Text by name, as in "camera/camera.glsl".
using ShaderFiles = std::map<std::string, std::string_view>;

/// The folder shaders/, as it was when the program was built.
const ShaderFiles& embedded_shaders();

using Defines = std::map<std::string, int>;

struct ShaderSource {
  std::string text;
  std::vector<std::string> files;  ///< what the file numbers in the compiler's messages mean
};

/// The file `name` with `defines` after its #version line. Each #include "file" is replaced by that
/// file the first time and dropped after that, whatever #if it stands in.
ShaderSource assemble(const std::string& name, const Defines& defines, const ShaderFiles& files);

}  // namespace rayster::gl
