// The shipped sampling routines, called one by one from probe.comp.
#include <numbers>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "rayster/render/path/light_sources.hpp"
#include "render/path/statistics.hpp"
#include "support/scenes.hpp"

namespace rayster::test {

namespace {

constexpr glm::ivec2 bins{32, 16};
constexpr int bin_count = bins.x * bins.y;
constexpr int environment_routine = -1, emitter_routine = -2;

// All are white, and so the most that their kind can return.
const std::vector<std::string> kinds{
    R"("specular": 0)",
    R"("specular": 1)",
    R"("metallic": 1)",
    R"("metallic": 0.5, "transmission": 0.5, "specular_color": [9, 9, 9])",
    R"("transmission": 1)",
    R"("transmission": 1, "ior": 2.4)",
    R"("transmission": 1, "thickness": 0)",
    R"("metallic": 1, "clearcoat": 1)",
    R"("sheen_color": [1, 1, 1])",
    R"("clearcoat": 1, "sheen_color": [1, 1, 1], "transmission": 0.5, "alpha": 0.5)",
    R"("metallic": 1, "anisotropy": 0.8, "anisotropy_rotation": 30)",
    R"("metallic": 1, "iridescence": 1)",
    R"("iridescence": 1, "transmission": 0.5, "anisotropy": 0.6, "thickness": 0)",
    R"("specular": 0, "diffuse_transmission": 0.7)",
    R"("transmission": 1, "dispersion": 2, "anisotropy": 0.5)"};
// Those that absorb nothing, and have no layer that dims another.
const std::set<std::size_t> lossless_kinds{0, 2, 4, 5, 7, 10, 11, 13};
const std::vector<double> roughnesses{0, 0.1, 0.3, 0.6, 1};

SceneData probed_scene() {
  std::string objects;
  for (const std::string& kind : kinds) {
    for (const double roughness : roughnesses) {
      objects += fmt::format(R"({{"shape": "plane", "translate": [0, -50, 0], "material": {{{0},
          "roughness": {1}, "clearcoat_roughness": {1}, "sheen_roughness": {1}}}}},)",
                             kind, roughness);
    }
  }
  return scene_from_json(R"({"camera": {"eye": [0, 0, 0], "target": [0, 0, -1]}, "objects": [)" +
                         objects + R"(
      {"shape": "plane", "scale": [5, 1, 2], "rotate": [20, 0, 30], "translate": [0, 2, 0], "material": {"emission": [1, 2, 3]}},
      {"shape": "box", "scale": [1, 2, 3], "rotate": [10, 20, 30], "translate": [0.1, 0.2, 0.3], "material": {"emission": [0.2, 0, 0]}},
      {"shape": "sphere", "scale": [6, 7, 9], "translate": [1, 0, 0], "material": {"emission": [0.1, 0.1, 0.1]}}],
      "environment": {"map": "studio", "rotate": 40}})");
}

struct Question {
  int routine = 0;
  float angle = 0;  // of the viewer from the triangle's normal, in degrees
  float lean = 0;   // of the shading normal, likewise
  bool front = true;
};

class Probe {
 public:
  Probe() : uploaded_(probed_scene()), sources_(uploaded_.gpu_scene()) {
    const std::string text = read_file(project_file("tests/render/path/probe.comp"));
    gl::ShaderFiles files = gl::embedded_shaders();
    files["probe.comp"] = text;
    gl::Defines defines = sources_.defines(task_.settings);
    uploaded_.gpu_scene().meshes().define(defines);
    uploaded_.gpu_scene().instances().define(defines);
    uploaded_.gpu_scene().materials().define(defines);
    defines.insert({{"UNPROJECT", 0},
                    {"CULL", 0},
                    {"HAS_TWINS", 0},
                    {"HAS_ENVIRONMENT_MAP", 1},
                    {"HAS_BACKDROP", 0}});
    program_ = gl::Program({"probe.comp"}, defines, files);
  }

  int material(std::size_t kind, std::size_t roughness) const {
    const Instance& instance = uploaded_.scene().instances[kind * roughnesses.size() + roughness];
    return static_cast<int>(
        instance.material.value_or(uploaded_.scene().meshes[instance.mesh].materials[0]));
  }

  std::vector<glm::vec4> ask(const Question& question, int count) {
    GpuScene& gpu_scene = uploaded_.gpu_scene();
    gpu_scene.load_lighting();
    gpu_scene.set_pass(gpu_scene.prepare(task_));
    sources_.bind(task_.settings);
    std::vector<glm::vec4> results(count);
    const gl::Buffer buffer(results);
    buffer.bind_storage(gpu::STORAGE_SIDE_QUEUE);
    const float angle = glm::radians(question.angle), lean = glm::radians(question.lean);
    program_.use();
    glUniform1i(0, question.routine);
    glUniform3f(1, std::sin(angle), 0, std::cos(angle));
    glUniform3f(2, 0.6F * std::sin(lean), 0.8F * std::sin(lean), std::cos(lean));
    glUniform1i(3, int{question.front});
    glUniform2i(4, bins.x, bins.y);
    program_.dispatch({count / 64, 1});
    buffer.read_bytes(results.data(), buffer.bytes());
    gpu_scene.check();
    gpu_scene.finish_checks();
    return results;
  }

 private:
  UploadedScene uploaded_;
  LightSources sources_;
  TileTask task_{uploaded_.camera({}), {.size = {8, 8}}, {{0, 0}, {8, 8}}};
  gl::Program program_;
};

Probe& the_probe() {
  static auto* const probe = new Probe;  // compiled once, and left to the context's end
  return *probe;
}

// How many standard deviations Pearson's statistic lies above its mean. The densities are
// integrated from eight times as many points as are drawn, so their own error hardly counts.
double chi_square_excess(const std::vector<glm::vec4>& drawn,
                         const std::vector<glm::vec4>& claimed) {
  const std::size_t draws = drawn.size() / 8;
  std::vector<double> seen(bin_count + 1), expected(bin_count + 1);
  for (std::size_t i = 0; i < draws; ++i) ++seen[drawn[i].x < 0 ? bin_count : int(drawn[i].x)];
  for (std::size_t i = 0; i < claimed.size(); ++i) {
    expected[i % bin_count] += claimed[i].z * 4 * std::numbers::pi / 8;
  }
  // The last bin holds the draws that failed. It also pools the bins that expect too few.
  expected[bin_count] = static_cast<double>(draws);
  double statistic = 0, freedom = 0;
  for (int bin = 0; bin < bin_count; ++bin) {
    if (expected[bin] < 10) {
      seen[bin_count] += seen[bin];
      continue;
    }
    statistic += std::pow(seen[bin] - expected[bin], 2) / expected[bin];
    expected[bin_count] -= expected[bin];
    ++freedom;
  }
  statistic +=
      std::pow(seen[bin_count] - expected[bin_count], 2) / std::max(expected[bin_count], 10.0);
  // Wilson and Hilferty's cube root makes it normal.
  const double variance = 2 / (9 * freedom);
  return (std::cbrt(statistic / freedom) - (1 - variance)) / std::sqrt(variance);
}

std::vector<glm::vec4> many_answers(const Question& question) {
  return the_probe().ask(question, 1 << 18);
}

Estimate mean_weight(const std::vector<glm::vec4>& results) {
  Estimate estimate;
  for (const glm::vec4& result : results) estimate.add(result.y);
  return estimate;
}

}  // namespace

TEST_CASE("each material draws directions with the density that it claims") {
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    INFO(kinds[kind]);
    const int rough = the_probe().material(kind, 3), roughest = the_probe().material(kind, 4);
    for (const Question question :
         {Question{rough, 30}, Question{rough, 45, 0, false}, Question{roughest, 75, 25}}) {
      CAPTURE(question.angle);
      const std::vector<glm::vec4> results = many_answers(question);
      CHECK(chi_square_excess(results, results) < 5);
    }
  }
}

TEST_CASE("the chi-square test tells one angle of view from another that is 5 degrees off") {
  const int metal = the_probe().material(2, 3);
  CHECK(chi_square_excess(many_answers({metal, 30}), many_answers({metal, 35})) > 5);
}

TEST_CASE("the environment and the emitters are drawn with the densities that they claim") {
  for (const int routine : {environment_routine, emitter_routine}) {
    CAPTURE(routine);
    const std::vector<glm::vec4> results = many_answers({routine});
    CHECK(chi_square_excess(results, results) < 5);
  }
  // The mean of 1 / density is the solid angle that can be drawn.
  const Estimate sphere = mean_weight(many_answers({environment_routine}));
  CHECK(std::abs(sphere.mean() - 4 * std::numbers::pi) < sphere.margin());
}

TEST_CASE("no material returns more than it receives, and white ones lose nothing") {
  for (std::size_t i = 0; i < kinds.size() * roughnesses.size(); ++i) {
    const std::size_t kind = i / roughnesses.size(), roughness = i % roughnesses.size();
    INFO(kinds[kind], ", roughness ", roughnesses[roughness]);
    const int material = the_probe().material(kind, roughness);
    for (const Question question :
         {Question{material, 0}, Question{material, 60}, Question{material, 87},
          Question{material, 70, -30}, Question{material, 30, 0, false},
          Question{material, 70, 0, false}}) {
      INFO("angle ", question.angle, ", lean ", question.lean, ", front ", question.front);
      const Estimate albedo = mean_weight(the_probe().ask(question, 1 << 13));
      // What facets hide from each other is made up for by tables, which are held to 3%.
      CHECK(albedo.mean() <= 1.03 + albedo.margin());
      // The lower bounds keep black from passing. A leaning normal sends light into the triangle.
      const bool lossless = lossless_kinds.contains(kind) && question.lean == 0;
      CHECK(albedo.mean() > (lossless ? 0.97 - albedo.margin() : roughness == 0 ? 0.75 : 0.2));
    }
  }
}

}  // namespace rayster::test
