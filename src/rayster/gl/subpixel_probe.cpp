#include "rayster/gl/subpixel_probe.hpp"

#include <array>

#include "rayster/gl/context_cache.hpp"
#include "rayster/gl/driver.hpp"

namespace rayster::gl {
namespace {

// With b bits, an edge that is 0.75 / 2^b from a centre rounds to its own side, and one half as far
// rounds onto the centre. Then the fill rule gets it wrong, for a centre inside or for one outside.
struct SubpixelProbe {
  static constexpr int columns = 16, rows = 8;  // as in subpixel.vert

  SubpixelProbe() {
    const Texture target(GL_R32UI, {columns, rows});
    const Object framebuffer = make_framebuffer(), no_attributes = make_vertex_array();
    glNamedFramebufferTexture(framebuffer.name(), GL_COLOR_ATTACHMENT0, target.name(), 0);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer.name());
    glClearBufferuiv(GL_COLOR, 0, std::array<GLuint, 4>{}.data());
    glViewport(0, 0, columns, rows);
    glBindVertexArray(no_attributes.name());
    context_cache().program({"probe/subpixel.vert", "probe/subpixel.frag"}, {}).use();
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, columns * rows);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);

    std::array<std::array<GLuint, columns>, rows> covered{};
    target.read(GL_RED_INTEGER, GL_UNSIGNED_INT, std::as_writable_bytes(std::span(covered)));
    for (GLuint row = 0; row < rows; ++row) {
      int right = 0;
      while (right < columns && covered[row][right] == row % 2) ++right;
      bits = std::min(bits, right);
    }
    // One that truncates seems to have a bit less than it says, and moves a vertex no further.
    bits = std::max(bits, std::min(get_integer(GL_SUBPIXEL_BITS), columns));
  }

  int bits = columns;
};

}  // namespace

int subpixel_bits() {
  return context_cache().scratch.get<SubpixelProbe>().bits;
}

}  // namespace rayster::gl
