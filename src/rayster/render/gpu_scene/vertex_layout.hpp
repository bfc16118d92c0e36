#pragma once

#include "rayster/gl/shader_source.hpp"
#include "rayster/render/gpu_scene/buffer_filler.hpp"
#include "rayster/scene/mesh.hpp"

namespace rayster {

/// Which attributes any mesh has. Each takes one texel of every vertex.
struct VertexLayout {
  bool normal = false, uv = false, tangent = false, color = false;

  explicit VertexLayout(const std::vector<Mesh>& meshes) {
    for (const Mesh& mesh : meshes) {
      normal |= !mesh.normals.empty();
      uv |= !mesh.uvs[0].empty() || !mesh.uvs[1].empty();
      tangent |= !mesh.tangents.empty();
      color |= !mesh.colors.empty();
    }
  }

  gl::Defines defines() const {
    int texels = 0;
    const auto next = [&](bool present) { return present ? texels++ : -1; };
    return {{"NORMAL_TEXEL", next(normal)},
            {"UV_TEXEL", next(uv)},
            {"TANGENT_TEXEL", next(tangent)},
            {"COLOR_TEXEL", next(color)},
            {"VERTEX_TEXELS", texels}};
  }

  void add_vertices(const Mesh& mesh, BufferFiller<glm::vec4>& texels) const {
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
      const auto value = [i]<typename Value>(const std::vector<Value>& values, float absent) {
        return values.empty() ? Value(absent) : values[i];
      };
      if (normal) texels.add({value(mesh.normals, 0), 0});
      if (uv) texels.add({value(mesh.uvs[0], 0), value(mesh.uvs[1], 0)});
      if (tangent) texels.add(value(mesh.tangents, 0));
      if (color) texels.add(value(mesh.colors, 1));
    }
  }
};

}  // namespace rayster
