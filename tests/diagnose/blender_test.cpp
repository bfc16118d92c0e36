#include <doctest/doctest.h>

#include "support/shell.hpp"

namespace rayster::test {

TEST_CASE("Blender's depth matches") {
  const Folder folder;
  const Path models = reference_file("models");
  for (const char* name : {"BoxInterleaved", "NegativeScaleTest", "SheenChair", "WaterBottle"}) {
    const Path stem = models / "depth" / name;
    Path model;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(models / "gltf" / name)) {
      if (entry.path().stem() == name && entry.path().extension().string().starts_with(".gl")) {
        model = entry.path();
      }
    }
    const Outcome outcome =
        shell(folder, "rayster match '" + model.string() + "' --camera '" + stem.string() +
                          ".camera.json' --against '" + stem.string() + ".depth.npy'");
    INFO(name, outcome.out, outcome.err);
    CHECK(outcome.status == 0);
    CHECK(outcome.out.starts_with("match: 96 x 72"));
  }
}

}  // namespace rayster::test
