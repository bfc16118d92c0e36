#include <cmath>
#include <map>
#include <set>

#include <doctest/doctest.h>
#include <glm/trigonometric.hpp>

#include "diagnose/foreign.hpp"
#include "support/random.hpp"

namespace rayster::test {

namespace {

// A renderer and the mistakes in it, with what the diagnosis should say of them.
struct Faulty {
  explicit Faulty(Subject& of) : subject(of), camera(of.camera()) {}

  void check(NumberType type = {}, double unit = 1) {
    const Store scaled = [&](double depth, double stretch) {
      return scale * unit * store(depth, stretch);
    };
    Image<double> image = subject.render(camera, scaled, background * scale * unit);
    if (ids.contains("flipped-y")) flip_rows(image);
    if (ids.contains("flipped-x")) mirror_columns(image);
    const MatchReport diagnosis = subject.diagnosis(image, type, unit);

    std::string expected, said;
    for (const std::string& id : ids) expected += (expected.empty() ? "" : " ") + id;
    for (const Cause& cause : diagnosis.causes) said += " " + cause.detail;
    INFO(subject.name(), ", ", type_name(type), ":", said);
    CHECK(ids_of(diagnosis) == expected);
    if (ids_of(diagnosis) != expected) return;
    for (const auto& entry : numbers) {
      INFO(entry.first, " should be ", entry.second.x);
      CHECK(std::abs(number_of(diagnosis, entry.first) - entry.second.x) <= entry.second.y);
    }
  }

  Faulty& flip(const char* id) {
    ids.insert(id);
    return *this;
  }

  // Within the snapping distance of 1/256 pixel, on either side, all cameras match.
  Faulty& shift(double dx, double dy, double within = 1.0 / 128) {
    ids.insert("pixel-offset");
    camera.center += glm::dvec2(dx, dy);
    numbers.insert({{"dx", {dx, within}}, {"dy", {dy, within}}});
    return *this;
  }

  Faulty& zoom(double x, double y) {
    ids.insert("field-of-view");
    camera.focal *= glm::dvec2(x, y);
    const double high = camera.perspective ? camera.fov_y() : camera.size.y / camera.focal.y;
    numbers[camera.perspective ? "fov_y" : "height"] = {high, high / 128 / (camera.size.y / 2.0)};
    return *this;
  }

  Faulty& times(double factor) {
    ids.insert("scale");
    scale = factor;
    numbers["scale"] = {factor, 5e-4 * std::abs(factor)};  // what a depth buffer is allowed
    return *this;
  }

  Faulty& ray_length() {
    ids.insert("ray-distance");
    store = [](double depth, double stretch) { return depth * stretch; };
    return *this;
  }

  // By the textbook's projection matrices.
  Faulty& window(double at_near, double at_far, double n, double f) {
    ids.insert("window-depth");
    store = [=, perspective = camera.perspective](double depth, double) {
      const double way =
          perspective ? (1 / n - 1 / depth) / (1 / n - 1 / f) : (depth - n) / (f - n);
      return at_near + (at_far - at_near) * way;
    };
    background = at_far;
    numbers.insert({{"near", {n, 1e-3 * n}}, {"at_near", {at_near, 0}}, {"at_far", {at_far, 0}}});
    if (std::isfinite(f)) numbers["far"] = {f, 1e-2 * f};
    return *this;
  }
  Faulty& window(double at_near, double at_far) {
    return window(at_near, at_far, camera.z_near, camera.z_far);
  }

  Subject& subject;
  HandCamera camera;
  Store store = [](double depth, double) { return depth; };
  double scale = 1, background = 0;
  std::set<std::string> ids;
  std::map<std::string, glm::dvec2> numbers;  // the value, and how far off it may be
};

std::array<Subject*, 4> all_subjects() {
  return {&still_life(), &bunny(), &room(), &village()};
}

double aspect_of(const Subject& subject) {
  return static_cast<double>(subject.camera().size.x) / subject.camera().size.y;
}

}  // namespace

TEST_CASE("each mistake alone is named, with its number") {
  for (Subject* subject : all_subjects()) {
    const auto fault = [&] { return Faulty(*subject); };
    fault().flip("flipped-y").check();
    fault().flip("flipped-x").check();
    fault().shift(0.5, 0.5).check();
    fault().shift(-0.137, 0.291).check();
    fault().shift(13, -7).check();
    fault().zoom(aspect_of(*subject), aspect_of(*subject)).check();
    fault().zoom(1 / aspect_of(*subject), 1 / aspect_of(*subject)).check();
    fault().zoom(1.0137, 1.0137).check();
    fault().zoom(0.83, 1).check();
    for (const double scale : {1000.0, 0.01, -1.0, 1.0371}) fault().times(scale).check();
    fault().window(0, 1).check();
    fault().window(1, 0).check();
    fault().window(0, 1, 0.3, 75).check();
    fault().window(1, 0, 0.25, 120).check();
    if (subject->camera().perspective) fault().ray_length().check();
  }
  Faulty(bunny()).window(-1, 1).check();
}

TEST_CASE("any two mistakes are both named") {
  using Mistake = std::function<void(Faulty&)>;
  const std::vector<Mistake> mistakes{
      [](Faulty& f) { f.flip("flipped-y"); }, [](Faulty& f) { f.flip("flipped-x"); },
      [](Faulty& f) { f.shift(-0.5, 1.23); }, [](Faulty& f) { f.zoom(0.871, 0.871); },
      [](Faulty& f) { f.times(1000); },       [](Faulty& f) { f.ray_length(); },
      [](Faulty& f) { f.window(0, 1); }};
  constexpr std::size_t ray_length = 5, window = 6;
  for (Subject* subject : {&still_life(), &bunny(), &village()}) {
    for (std::size_t second = 0; second < mistakes.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        if (first == ray_length && second == window) continue;  // a value is one or the other
        if (second == ray_length && !subject->camera().perspective) continue;
        Faulty faulty(*subject);
        mistakes[first](faulty);
        mistakes[second](faulty);
        faulty.check();
      }
    }
  }
}

TEST_CASE("four mistakes at once are named") {
  Faulty(still_life()).flip("flipped-y").shift(0.5, -0.5).ray_length().times(100).check();
}

TEST_CASE("mistakes are found in coarse formats") {
  const NumberType half{.bits = 16};
  for (Subject* subject : {&bunny(), &room()}) {
    Faulty(*subject).shift(0.5, 0.5).check(uint16_type, 1000);
    Faulty(*subject).ray_length().flip("flipped-y").check(uint16_type, 1000);
    Faulty(*subject).times(5).check(uint16_type, 1000);
    Faulty(*subject).window(0, 1).check(uint16_type, 65535);
    Faulty(*subject).zoom(aspect_of(*subject), aspect_of(*subject)).check(half);
    Faulty(*subject).times(100).check(half);
  }
}

TEST_CASE("mistakes are found through a distorting lens") {
  HandCamera camera = room().camera();
  camera.k1 = -0.12;
  Subject subject("distorted room", room().data(), camera);
  Faulty(subject).check();
  Faulty(subject).ray_length().shift(-0.5, -0.5).check();
  Faulty(subject).zoom(1.05, 1.05).check();
}

TEST_CASE("outlines alone give away a shift and a zoom") {
  HandCamera camera = room().camera();
  Subject subject("cards", scene_from_json(R"({"objects": [
      {"shape": "plane", "rotate": [90, 0, 20], "translate": [-0.7, 0.3, 0]},
      {"shape": "plane", "rotate": [90, 0, 57], "translate": [0.8, -0.4, -1]}]})"),
                  camera);
  // Some 130 pixels of outline leave about a hundredth of a pixel open, and the roundest number
  // that matches is the one given.
  Faulty(subject).shift(0.5, -0.5, 0).check();
  Faulty(subject).shift(2.3, 0.2, 0.05).check();
  Faulty(subject).zoom(4 / 3.0, 4 / 3.0).check();
}

TEST_CASE("a lone slanted plane is placed by its depth and its outline together") {
  Subject subject("slanted card", scene_from_json(R"({"objects": [
      {"shape": "plane", "rotate": [55, 30, 20], "scale": 1.6}]})"),
                  room().camera());
  Faulty(subject).shift(-3.31, 4.17, 0.05).check();
}

TEST_CASE("a far background that became ray lengths is still the background") {
  HandCamera camera = bunny().camera();
  camera.focal *= 0.8;
  Image<double> image = bunny().render(camera, {}, camera.z_far);
  for (int y = 0; y < camera.size.y; ++y) {
    for (int x = 0; x < camera.size.x; ++x) {
      const glm::dvec2 slope = (glm::dvec2(x, y) + 0.5 - camera.center) / camera.focal;
      image.at(x, y) *= std::hypot(slope.x, slope.y, 1.0);
    }
  }
  CHECK(ids_of(bunny().diagnosis(image)) == "field-of-view ray-distance");
}

TEST_CASE("horizontal for vertical is called that") {
  HandCamera camera = room().camera();
  camera.focal = glm::dvec2(camera.size.x / 2.0 / std::tan(glm::radians(50.0) / 2));
  const MatchReport diagnosis = room().diagnosis(room().render(camera));
  REQUIRE(ids_of(diagnosis) == "field-of-view");
  CHECK(number_of(diagnosis, "fov_x") == doctest::Approx(50));
  CHECK(diagnosis.causes[0].detail.find("vertical one was used as the horizontal") !=
        std::string::npos);
}

TEST_CASE("what no usual mistake explains is unknown") {
  Random random(7);
  for (Subject* subject : all_subjects()) {
    INFO(subject->name());
    const HandCamera& camera = subject->camera();
    const auto ids_for = [&](const Store& store) {
      return ids_of(subject->diagnosis(subject->render(camera, store)));
    };
    CHECK(ids_for([&](double, double) { return random.uniform(1, 9); }) == "unknown");
    CHECK(ids_for([](double d, double) { return d * d; }) == "unknown");
    CHECK(ids_for([](double, double) { return 0; }) == "empty");

    // A stray pixel is no cause, and hides none.
    Image<double> image = subject->render(camera);
    REQUIRE(image.at(camera.size.x / 2, camera.size.y / 2) > 0);
    image.at(camera.size.x / 2, camera.size.y / 2) *= 0.9;
    const MatchReport spotted = subject->diagnosis(image);
    CHECK(ids_of(spotted) == "unknown");
    CHECK(spotted.unexplained == 1);
    flip_rows(image);
    const MatchReport flipped = subject->diagnosis(image);
    CHECK(ids_of(flipped) == "flipped-y");
    CHECK(flipped.remaining == 1);
    CHECK(flipped.text.find("This explains all but 1 pixel, at (") != std::string::npos);
  }
}

}  // namespace rayster::test
