#include <doctest/doctest.h>

#include "rayster/match/diff_picture.hpp"

namespace rayster::test {

TEST_SUITE_BEGIN("no GL");

TEST_CASE("one unexplained pixel shows in the diff picture, at any size") {
  const auto red_in = [](glm::ivec2 size, PixelClass kind) {
    const Image<float> depth(size, 2);
    MatchReport report{.classes = Image<PixelClass>(size)};
    report.classes.at(size.x - 1, size.y / 2) = kind;
    const Panel panel{std::string(300, 'x'), depth_picture(depth)};
    const Image<Rgba8> picture = diff_picture({{panel, panel, report, depth}});
    CHECK(picture.size.x >= 1200);
    CHECK(picture.size.x <= 6500);
    return std::ranges::count_if(picture.pixels, [](Rgba8 c) { return c.r > 150 && c.g < 80; });
  };
  for (const glm::ivec2 size : {glm::ivec2(1, 1), {96, 72}, {3, 500}, {4500, 7}}) {
    CHECK(red_in(size, PixelClass::unexplained) > red_in(size, PixelClass::agree));
  }
}

TEST_SUITE_END();

}  // namespace rayster::test
