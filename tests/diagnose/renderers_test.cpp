// Depth maps that other renderers made, right and wrong, each with the causes to expect.
#include <map>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "diagnose/foreign.hpp"

namespace rayster::test {

TEST_CASE("other renderers' images match, or get their causes") {
  const Path root = reference_file("depth-images");
  std::multimap<std::string, Path> by_model;
  for (const auto& entry : std::filesystem::directory_iterator(root / "cases")) {
    const auto label = nlohmann::json::parse(read_file(entry.path() / "case.json"));
    by_model.emplace(label.at("model").get<std::string>(), entry.path());
  }
  Renderer renderer;
  std::map<std::string, Scene> scenes;
  int mistakes = 0, missed = 0, wrong = 0;
  std::string log;
  for (const auto& [model, folder] : by_model) {
    const auto label = nlohmann::json::parse(read_file(folder / "case.json"));
    const auto ids = label.at("expect").get<std::set<std::string>>();
    const Scene& scene = scenes.try_emplace(model, root / "models" / model).first->second;
    const MatchReport report =
        diagnose(renderer, scene, load_cameras(folder / "camera.json")[0],
                 load_depth_map(folder / label.at("depth").get<std::string>()));
    const std::string name = folder.filename().string();
    INFO(name, "\n", report.text);
    CHECK(report.matches() == ids.empty());
    std::set<std::string> found;
    for (const Cause& cause : report.causes) found.insert(cause.id);
    mistakes += ids.empty() ? 0 : 1;
    if (found == ids) continue;
    ++missed;
    found.erase("unknown");
    wrong += std::ranges::includes(ids, found) ? 0 : 1;
    log += fmt::format("\n{}: {}", name, ids_of(report));
  }
  MESSAGE((mistakes - missed), " of ", mistakes, " exact", log);
  CHECK(mistakes >= 50);
  CHECK(20 * missed <= mistakes);
  CHECK(wrong <= 1);
}

}  // namespace rayster::test
