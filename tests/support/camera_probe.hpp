// Runs the functions of camera.glsl on the real driver, with none of the renderer around them.
#pragma once

#include <string>
#include <vector>

#include <rayster/camera.hpp>

#include "rayster/gl/program.hpp"

namespace rayster::test {

class CameraProbe {
 public:
  /// Needs a current context.
  /// `body` is that of a GLSL function which returns a vec4, and sees `camera` and `vec4 given`.
  explicit CameraProbe(const std::string& body);

  /// What it returns for each of `inputs`.
  std::vector<glm::vec4> run(const CameraUniforms& camera,
                             const std::vector<glm::vec4>& inputs) const;

 private:
  gl::Program program_;
};

}  // namespace rayster::test
