#include "rayster/render/raster/rasterizer.hpp"

#include "rayster/base/error.hpp"

namespace rayster {

namespace {

// Whether front faces come out clockwise on screen. With OpenGL's own matrices, whose determinant
// is negative, they do not; each mirroring on the way reverses that.
bool mirrors(const Camera& camera) {
  const glm::dvec2 depth = ndc_depth_range(camera.projection.depth_mode);
  return glm::determinant(camera.projection.clip_from_view) * (depth.y - depth.x) *
             glm::determinant(camera.pose.world_from_view) >
         0;
}

// Instances can add up to billions of triangles. A GPU's watchdog times each submission, so they
// are sent off in parts.
void draw_batches(const GpuInstances& instances) {
  constexpr std::uint32_t triangles_per_part = 1U << 24;
  std::uint32_t unsent = 0;
  for (const GpuInstances::Batch& batch : instances.batches()) {
    const std::uint32_t most = std::max(triangles_per_part / batch.triangles, 1U);
    for (std::uint32_t done = 0; done < batch.instances; done += most) {
      const std::uint32_t count = std::min(most, batch.instances - done);
      glUniform1ui(gpu::LOCATION_FIRST_INSTANCE, batch.first_instance + done);
      glDrawArraysInstanced(GL_TRIANGLES, static_cast<GLint>(3 * batch.first_triangle),
                            static_cast<GLsizei>(3 * batch.triangles), static_cast<GLsizei>(count));
      unsent += count * batch.triangles;
      if (unsent < triangles_per_part) continue;
      glFlush();
      unsent = 0;
    }
  }
}

// The shader may read the hits that were peeled, so there must be a texture of their type.
struct NothingPeeled {
  gl::Texture hits{GL_RGBA32UI, {1, 1}};
};

}  // namespace

Rasterizer::Rasterizer(GpuScene& gpu_scene, const TileTask& task, const gl::Texture& hits,
                       bool for_aovs)
    : gpu_scene_(gpu_scene),
      task_(task),
      hits_(hits),
      program_(gpu_scene.program({"raster/raster.vert", "raster/raster.frag"}, task.settings,
                                 {{"AOV_PASS", for_aovs}})),
      depth_(fixed_depth_bits(task.settings.depth_mode) > 0 ? GL_DEPTH_COMPONENT24
                                                            : GL_DEPTH_COMPONENT32F,
             task.tile.size),
      framebuffer_(gl::make_framebuffer()),
      no_attributes_(gl::make_vertex_array()) {
  glNamedFramebufferTexture(framebuffer_.name(), GL_COLOR_ATTACHMENT0, hits.name(), 0);
  glNamedFramebufferTexture(framebuffer_.name(), GL_DEPTH_ATTACHMENT, depth_.name(), 0);
  if (glCheckNamedFramebufferStatus(framebuffer_.name(), GL_DRAW_FRAMEBUFFER) !=
      GL_FRAMEBUFFER_COMPLETE) {
    throw system_error("the OpenGL driver cannot draw into a G-buffer");
  }
}

void Rasterizer::draw() {
  gpu_scene_.kept<NothingPeeled>().hits.bind(gpu::UNIT_HITS);
  draw_rows({0, task_.tile.size.y});
}

void Rasterizer::peel(gpu::Pass pass) {
  if (!peeled_) peeled_ = gl::Texture(GL_RGBA32UI, task_.tile.size);
  glCopyImageSubData(hits_.name(), GL_TEXTURE_2D, 0, 0, pass.rows.x, 0,    //
                     peeled_.name(), GL_TEXTURE_2D, 0, 0, pass.rows.x, 0,  //
                     pass.tile_size.x, pass.rows.y - pass.rows.x, 1);
  peeled_.bind(gpu::UNIT_HITS);
  pass.peeling = 1;
  gpu_scene_.set_pass(pass);
  draw_rows(pass.rows);
}

void Rasterizer::draw_rows(glm::ivec2 rows) {
  const DepthMode mode = task_.settings.depth_mode;
  // What is drawn into must be bound nowhere else, or it is a feedback loop.
  glBindTextureUnit(gpu::UNIT_DEPTH, 0);
  glBindImageTextures(gpu::IMAGE_OUTPUT, 1, nullptr);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_.name());
  glViewport(0, 0, task_.tile.size.x, task_.tile.size.y);
  glEnable(GL_SCISSOR_TEST);
  glScissor(0, rows.x, task_.tile.size.x, rows.y - rows.x);
  glClipControl(GL_LOWER_LEFT, mode == DepthMode::opengl ? GL_NEGATIVE_ONE_TO_ONE : GL_ZERO_TO_ONE);
  glEnable(GL_DEPTH_TEST);
  // "Or equal", so that what rounds to the far plane is still drawn.
  glDepthFunc(mode == DepthMode::reversed ? GL_GEQUAL : GL_LEQUAL);
  glFrontFace(mirrors(task_.camera) ? GL_CW : GL_CCW);

  const GLfloat far_z = mode == DepthMode::reversed ? 0 : 1;
  const GLuint nothing[] = {gpu::NOTHING, gpu::NOTHING, 0, 0};
  glClearBufferfv(GL_DEPTH, 0, &far_z);
  glClearBufferuiv(GL_COLOR, 0, nothing);

  program_.use();
  glBindVertexArray(no_attributes_.name());
  draw_batches(gpu_scene_.instances());

  glDisable(GL_SCISSOR_TEST);
  glDisable(GL_DEPTH_TEST);
  glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
}

Image<double> Rasterizer::read_depth_buffer() const {
  Image<double> depth(depth_.size());
  if (const int bits = fixed_depth_bits(task_.settings.depth_mode); bits > 0) {
    // A float would round the buffer's steps once more.
    const auto steps = read_back<std::uint32_t>(depth_, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT);
    const double last = (1U << bits) - 1;
    std::ranges::transform(steps.pixels, depth.pixels.begin(), [&](std::uint32_t step) {
      return std::round(step * last / UINT32_MAX) / last;
    });
  } else {
    std::ranges::copy(read_back<float>(depth_, GL_DEPTH_COMPONENT, GL_FLOAT).pixels,
                      depth.pixels.begin());
  }
  return depth;
}

}  // namespace rayster
