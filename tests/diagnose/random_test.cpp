// Seeded random scenes, cameras and mistakes. RAYSTER_TRIAL_SEED draws another set.
#include <cstdlib>
#include <utility>

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <glm/gtc/matrix_transform.hpp>

#include "diagnose/random_view.hpp"

namespace rayster::test {

namespace {

int first_seed() {
  const char* text = std::getenv("RAYSTER_TRIAL_SEED");
  return text == nullptr ? 0 : 1000 * std::stoi(text);
}

struct Tally {
  // Draws views until each mistake shows in the image. The seed keeps its parity.
  void add(int seed, const std::vector<const Mistake*>& mistakes) {
    for (int attempt = 0; attempt < 8; ++attempt, seed += attempt == 4 ? 101 : 100) {
      RandomView view(seed);
      Recipe recipe = view.right();
      Image<double> image = view.render(recipe);
      std::set<std::string> ids;
      for (const Mistake* mistake : mistakes) {
        mistake->make(recipe, view);
        const Image<double> before = std::exchange(image, view.render(recipe));
        int changed = 0;
        for (std::size_t i = 0; i < image.pixels.size(); ++i)
          changed += image.pixels[i] != before.pixels[i] ? 1 : 0;
        if (changed >= 20 &&
            std::ssize(image.pixels) - std::ranges::count(image.pixels, 0) >= 300) {
          ids.insert(mistake->id);
        }
      }
      if (ids.size() == mistakes.size()) return judge(seed, view.diagnosis(image), ids);
    }
  }

  void judge(int seed, const MatchReport& report, const std::set<std::string>& ids) {
    std::string expected;
    for (const std::string& id : ids) expected += (expected.empty() ? "" : " ") + id;
    CHECK_MESSAGE(!report.matches(), "seed ", seed);
    ++cases;
    if (ids_of(report) == expected) return;
    ++missed;
    const auto is_false = [&](const Cause& cause) {
      return cause.id != "unknown" && !ids.contains(cause.id);
    };
    wrong += std::ranges::any_of(report.causes, is_false) ? 1 : 0;
    log += fmt::format("\nseed {}: {}, not {}; {} of {} remain", seed, ids_of(report), expected,
                       report.remaining, report.covered);
  }

  // The bar for real renderers' images: 95% exact, and at most one with a false cause.
  void check(int least_cases) const {
    MESSAGE((cases - missed), " of ", cases, " exact", log);
    CHECK(cases >= least_cases);
    CHECK(20 * missed <= cases);
    CHECK(wrong <= 1);
  }

  int cases = 0, missed = 0, wrong = 0;
  std::string log;
};

bool has_note(const MatchReport& report, const std::string& words) {
  return report.matches() && report.notes.size() == 1 &&
         report.notes[0].find(words) != std::string::npos;
}

double through_half_floats(double depth, double /*stretch*/) {
  return truncated_to_half(depth);
}

double through_16_bit_buffer(double depth, double /*stretch*/) {
  const double window = std::round(65535 * (1 / 0.1 - 1 / depth) / (1 / 0.1 - 1 / 50.0)) / 65535;
  return 1 / glm::mix(1 / 0.1, 1 / 50.0, window);
}

}  // namespace

TEST_CASE("each mistake alone is named in a random room or cluster") {
  Tally tally;
  int seed = first_seed();
  for (const Mistake& mistake : all_mistakes()) {
    tally.add(seed++ + first_seed() / 1000, {&mistake});
  }
  tally.check(22);
}

TEST_CASE("random pairs of mistakes are both named") {
  const std::vector<Mistake>& mistakes = all_mistakes();
  Random random(first_seed() + 1);
  Tally tally;
  for (int seed = first_seed() + 50; tally.cases < 20; ++seed) {
    const int last = static_cast<int>(mistakes.size()) - 1;
    const auto [first, second] = std::minmax({random.integer(0, last), random.integer(0, last)});
    if (mistakes[first].kind != mistakes[second].kind)
      tally.add(seed, {&mistakes[first], &mistakes[second]});
  }
  tally.check(20);
}

TEST_CASE("low precision is found and allowed, and hides no tenth of a pixel") {
  for (int seed = first_seed() + 1; seed < first_seed() + 3; ++seed) {
    INFO("seed ", seed);
    RandomView view(seed);
    const auto shifted = [](Recipe recipe) {
      recipe.center.x += 0.1;
      return recipe;
    };
    CHECK(view.diagnosis(view.render(view.right())).notes.empty());
    Recipe recipe = view.right();
    for (const auto& [store, words] : {std::pair(&through_half_floats, "half floats"),
                                       std::pair(&through_16_bit_buffer, "16-bit")}) {
      recipe.store = store;
      CHECK(has_note(view.diagnosis(view.render(recipe)), words));
      CHECK(ids_of(view.diagnosis(view.render(shifted(recipe)))) == "pixel-offset");
    }
    recipe.store = through_half_floats;
    CHECK(!view.diagnosis(view.render(recipe), {.tolerance = 0}).matches());

    const Image<double> snapped = view.render_snapped(view.right());
    CHECK(has_note(view.diagnosis(snapped), "4 subpixel bits"));
    CHECK(!view.diagnosis(snapped, {.subpixel_bits = 8}).matches());
    CHECK(ids_of(view.diagnosis(view.render_snapped(shifted(view.right())))) == "pixel-offset");

    // Through a long lens, where rounding moves the picture by more than the snapping distance.
    recipe = view.right();
    recipe.focal *= 5;
    auto& lens = std::get<Intrinsics>(view.meant.lens);
    lens.fx = lens.fy = recipe.focal.x;
    glm::dmat4 extrinsics = glm::inverse(recipe.world_from_camera);
    for (int i = 0; i < 4; ++i) extrinsics[i] = glm::round(extrinsics[i] * 1e4) / 1e4;
    Recipe rounded = recipe;
    rounded.world_from_camera = glm::inverse(extrinsics);
    CHECK(view.diagnosis(view.render(rounded)).matches());
    view.meant.pose = pose_from_view_from_world(extrinsics, Axes::opencv);
    CHECK(view.diagnosis(view.render(recipe)).matches());
  }
}

TEST_CASE("a pose error is measured beneath noise, and its corrected camera is the one used") {
  RandomView view(first_seed() + 2);
  Recipe recipe = view.right();
  recipe.world_from_camera = glm::rotate(glm::translate(recipe.world_from_camera, {0.03, 0, -0.04}),
                                         glm::radians(2.0), {0.6, 0.8, 0});
  const Image<double> clean = view.render(recipe);
  std::ranges::find(all_mistakes(), "sensor-noise", &Mistake::id)->make(recipe, view);
  const Image<double> noisy = view.render(recipe);
  const MatchReport beneath = view.diagnosis(noisy), exact = view.diagnosis(clean);
  REQUIRE(ids_of(beneath) == "pose-offset sensor-noise");
  REQUIRE(ids_of(exact) == "pose-offset");
  // Noise of up to 1% of 4 units, over the root of 2000 samples, is 1 mm; a pose has six of those.
  CHECK(std::abs(number_of(beneath, "distance") - 0.05) < 0.01);
  CHECK(std::abs(number_of(beneath, "degrees") - 2) < glm::degrees(0.01 / 4));
  CHECK(number_of(beneath, "holes") == doctest::Approx(0.03).scale(0).epsilon(0.3));
  CHECK(std::abs(number_of(exact, "distance") - 0.05) < 1e-4);

  view.meant = exact.corrected_camera.value();
  CHECK(view.diagnosis(clean).matches());
  CHECK(!view.diagnosis(noisy, {.tolerance = 0.03}).matches());
  CHECK(view.diagnosis(noisy, {.tolerance = 0.03, .outliers = 0.06}).matches());
}

}  // namespace rayster::test
