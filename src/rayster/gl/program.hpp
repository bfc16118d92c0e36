#pragma once

#include <string>
#include <vector>

#include "rayster/gl/objects.hpp"
#include "rayster/gl/shader_source.hpp"

namespace rayster::gl {

class Program : public Object {
 public:
  Program() = default;
  /// Each of `stages` names a file that ends in .comp, .vert or .frag. Throws SystemError with the
  /// compiler's first complaint.
  Program(const std::vector<std::string>& stages, const Defines& defines,
          const ShaderFiles& files = embedded_shaders());

  void use() const { glUseProgram(name()); }

  /// Runs a compute shader, and makes what it wrote visible to whatever comes next.
  void dispatch(glm::ivec2 groups) const;
  /// The same, with the three counts of groups read from the start of `counts`.
  void dispatch(const Buffer& counts) const;
};

}  // namespace rayster::gl
