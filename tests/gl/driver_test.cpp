// Choosing a device, and measuring its driver.

#include <doctest/doctest.h>

#include "rayster/gl/driver.hpp"
#include "rayster/gl/egl_devices.hpp"
#include "rayster/gl/headless_context.hpp"
#include "rayster/gl/subpixel_probe.hpp"

namespace rayster::test {

TEST_CASE("the GPUs that CUDA_VISIBLE_DEVICES lists come first, and the hidden ones not at all") {
  const std::vector<gl::EglDevice> devices{{.has_cuda = true},
                                           {.name = "another maker's"},
                                           {.has_cuda = true, .cuda_index = 1},
                                           {.has_cuda = true, .cuda_index = 0},
                                           {.software = true}};
  CHECK(gl::default_order(devices, true) == std::vector{3, 2, 1, 4});
  CHECK(gl::default_order(devices, false) == std::vector{0, 1, 2, 3, 4});
}

TEST_CASE("subpixel bits are measured, whatever the driver says") {
  const gl::HeadlessContext context;
  const int stated = gl::get_integer(GL_SUBPIXEL_BITS);
  const auto real = glGetIntegerv;
  glGetIntegerv = [](GLenum /*name*/, GLint* value) { *value = 1; };
  const int measured = gl::subpixel_bits();
  glGetIntegerv = real;
  CHECK(measured >= stated - 1);  // it may truncate
  // Mesa's software rasterizers have 8, under Zink too.
  if (gl::driver_info().software) CHECK(measured == 8);
}

}  // namespace rayster::test
