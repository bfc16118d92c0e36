#include "support/camera_probe.hpp"

#include "rayster/gl/driver.hpp"

namespace rayster::test {

CameraProbe::CameraProbe(const std::string& body) {
  const std::string text = R"(#version 450
#include "camera/camera.glsl"
layout(local_size_x = 64) in;
layout(std140, binding = 0) uniform CameraBlock { CameraUniforms camera; };
layout(std430, binding = 0) buffer ValueBlock { vec4 values[]; };
vec4 probe(vec4 given) {)" +
                           body +
                           R"(}
void main() {
  uint i = gl_GlobalInvocationID.x;
  if (i < uint(values.length())) values[i] = probe(values[i]);
})";
  gl::ShaderFiles files = gl::embedded_shaders();
  files["probe.comp"] = text;
  program_ = gl::Program({"probe.comp"}, {}, files);
}

std::vector<glm::vec4> CameraProbe::run(const CameraUniforms& camera,
                                        const std::vector<glm::vec4>& inputs) const {
  const gl::Buffer uniforms(sizeof(camera), &camera);
  const gl::Buffer values(inputs);
  uniforms.bind_uniform(0);
  values.bind_storage(0);
  program_.dispatch({(inputs.size() + 63) / 64, 1});
  std::vector<glm::vec4> results(inputs.size());
  values.read_bytes(results.data(), results.size() * sizeof(glm::vec4));
  gl::check_errors("probing the camera");
  return results;
}

}  // namespace rayster::test
