#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "diagnose/foreign.hpp"

namespace rayster::test {

TEST_CASE("a caller's depth map and settings are checked") {
  Subject& subject = room();
  const DepthMap good{subject.render(subject.camera())};
  const auto refusal = [&](const DepthMap& map, const MatchSettings& settings = {}) -> std::string {
    try {
      diagnose(subject.renderer(), subject.scene(), subject.scene_camera(), map, settings);
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  CHECK(refusal(good) == "");
  CHECK(refusal({}).starts_with("the depth map: the image is 0x0"));
  DepthMap cut = good;
  cut.values.pixels.pop_back();
  CHECK(refusal(cut).find("do not fill") != std::string::npos);
  CHECK(refusal({good.values, {.bits = 8}}).find("float8") != std::string::npos);
  CHECK(refusal({good.values, {}, NAN}).find("scale") != std::string::npos);
  CHECK(refusal(good, {.tolerance = -1}).starts_with("`tolerance`"));
  CHECK(refusal(good, {.subpixel_bits = 0}).starts_with("`subpixel_bits`"));
  CHECK(refusal(good, {.outliers = 1}).starts_with("`outliers`"));
  CHECK(refusal(good, {.render = {.size = {8, 6}}}).find("`size=80x60`") != std::string::npos);
}

TEST_CASE("progress rises to 1, and cancels at any point") {
  Subject& subject = room();
  DepthMap map{subject.render(subject.camera())};
  flip_rows(map.values);
  std::vector<double> told;
  const auto run = [&](std::size_t most) {
    told.clear();
    return diagnose(subject.renderer(), subject.scene(), subject.scene_camera(), map,
                    {.picture = true}, [&](double fraction) {
                      told.push_back(fraction);
                      return told.size() < most;
                    });
  };
  const MatchReport report = run(1'000'000);
  CHECK(std::ranges::is_sorted(told));
  CHECK(told.back() == 1);
  CHECK(nlohmann::json::parse(report.json)["causes"][0]["cause"].get<std::string>() == "flipped-y");
  CHECK(report.picture.size.y > 2 * 360);  // two rows of panels
  for (const std::size_t most : {std::size_t{1}, told.size() / 2})
    CHECK_THROWS_AS(run(most), Cancelled);
  CHECK(ids_of(run(1'000'000)) == "flipped-y");
}

TEST_CASE("the library matches rays against its rasterizer") {
  Subject& subject = room();
  const MatchReport report = match(subject.renderer(), subject.scene(), subject.scene_camera(),
                                   {.render = {.size = {40, 30}}});
  CHECK(report.covered == 1200);
  CHECK(report.text.starts_with("match: 40 x 30 pixels, 1200 covered\n"));
  CHECK(report.picture.empty());
}

}  // namespace rayster::test
