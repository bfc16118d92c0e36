#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "rayster/image/png.hpp"
#include "support/encode.hpp"
#include "support/shell.hpp"

namespace rayster::test {

namespace {

// A level camera with a focal length of 12 pixels, 1 above a floor that ends at a depth of 10.
class Floor {
 public:
  Floor() {
    folder.write("floor.json", R"({"objects": [{"shape": "plane", "scale": [100, 1, 20]}],
        "camera": {"eye": [0, 1, 0], "target": [0, 1, -1],
                   "projection": {"type": "perspective", "fov_y": 90, "near": 0.1}}})");
    for (int y = 13; y < 24; ++y) std::fill_n(&depth.at(0, y), 32, 12 / (y + 0.5F - 12));
  }

  Outcome match(const std::string& flags) const {
    return shell(folder, "rayster match floor.json " + flags);
  }

  Folder folder;
  Image<float> depth{{32, 24}};
};

}  // namespace

TEST_CASE("a closed form matches in each format, and gives the image its size") {
  const Floor floor;
  Image<std::uint16_t> millimetres(floor.depth.size);
  std::ranges::transform(floor.depth.pixels, millimetres.pixels.begin(),
                         [](float depth) { return static_cast<std::uint16_t>(1000 * depth); });
  floor.folder.write("d.npy", encode_npy(floor.depth));
  floor.folder.write("d.exr", encode_exr(floor.depth, "Z"));
  floor.folder.write("d.pfm", encode_pfm(floor.depth));
  floor.folder.write("d.png", encode_png16(millimetres));
  for (const std::string name : {"d.npy", "d.exr", "d.pfm", "d.png"}) {
    const Outcome outcome = floor.match("--json --against " + name);
    INFO(name, outcome.err);
    REQUIRE(outcome.status == 0);
    const auto report = nlohmann::json::parse(outcome.out);
    CHECK(report.at("verdict").get<std::string>() == "match");
    CHECK(report.at("covered").get<int>() == 11 * 32);
    CHECK(report.at("causes").dump() == "[]");
  }
  CHECK(floor.match("--against d.png --depth-scale 500").status == 1);
}

TEST_CASE("causes are printed, as text and as JSON, and drawn") {
  Floor floor;
  flip_rows(floor.depth);
  for (float& depth : floor.depth.pixels) depth *= 100;
  floor.folder.write("d.npy", encode_npy(floor.depth));

  const Outcome outcome = floor.match("--against d.npy --json --diff diff.png");
  CHECK(outcome.status == 1);
  const auto report = nlohmann::json::parse(outcome.out);
  CHECK(report.at("verdict").get<std::string>() == "mismatch");
  CHECK(report.at("unexplained").get<int>() == 22 * 32);
  CHECK(report.at("agree").get<int>() == 2 * 32);
  const auto& causes = report.at("causes");
  REQUIRE(causes.size() == 2);
  CHECK(causes[0].at("cause").get<std::string>() == "flipped-y");
  CHECK(causes[1].at("cause").get<std::string>() == "scale");
  CHECK(causes[1].at("scale").get<double>() == 100);
  CHECK(causes[1].at("detail").get<std::string>().find("centimetres") != std::string::npos);
  CHECK(is_png(read_file(floor.folder / "diff.png")));

  const std::string text = floor.match("--against d.npy --depth-scale 100").out;
  CHECK(text.find("cause: flipped-y") != std::string::npos);
  CHECK(text.find("cause: scale") == std::string::npos);

  // Only background agrees, so there is no error to give. A 0 would read as a perfect one.
  CHECK(floor.match("--against d.npy").out.find("depth error") == std::string::npos);
  floor.folder.write("right.npy", encode_npy(Floor().depth));
  CHECK(floor.match("--against right.npy").out.find("depth error") != std::string::npos);
}

TEST_CASE("one of several cameras is chosen with --frame") {
  const Floor floor;
  floor.folder.write("d.npy", encode_npy(floor.depth));
  const std::string lens = R"("projection": {"type": "perspective", "fov_y": 90})";
  floor.folder.write("two.json", R"([{"eye": [0, 3, 0], "target": [0, 0, -1], )" + lens +
                                     R"(}, {"name": "level", "eye": [0, 1, 0],
                                            "target": [0, 1, -1], )" +
                                     lens + "}]");
  const std::string flags = "--against d.npy --camera two.json";
  CHECK(floor.match(flags + " --frame 0").status == 1);
  CHECK(floor.match(flags + " --frame level").status == 0);
  CHECK(floor.match(flags).unless_refused(2, "--frame") == "");
  CHECK(floor.match(flags + " --frame 2").unless_refused(2, "from 0 to 1") == "");
}

TEST_CASE("wrong sizes and bad files get one error" * doctest::test_suite("no GL")) {
  const Floor floor;
  const std::string npy = encode_npy(floor.depth);
  const std::string png = encode_png16(Image<std::uint16_t>({32, 24}));
  floor.folder.write("d.npy", npy);
  floor.folder.write("d.png", png);
  floor.folder.write("short.npy", npy.substr(0, 500));
  floor.folder.write("empty.exr", "");
  floor.folder.write("words.npy", "depth");
  for (const auto& [flags, words] : std::vector<std::pair<std::string, std::string>>{
           {"--against d.npy --size 64x48", "d.npy: the image is 32x24 and the camera's is 64x48"},
           {"--against d.npy --size 24x32", "transposed"},
           {"--against absent.npy", "absent.npy"},
           {"--against short.npy", "short.npy: cut short"},
           {"--against empty.exr", "empty.exr: the file is empty"},
           {"--against words.npy", "words.npy: not a depth image"},
           {"--against d.npy --outliers 1", "--outliers"},
           {"--against d.npy --write-camera c.txt", ".json"},
           {"--against d.png --diff d.png", "it is an input"},
           {"--against d.npy --tolerance -1", "--tolerance"},
           {"--tolerance 0.1", "--against"}}) {
    CHECK(floor.match(flags).unless_refused(2, words) == "");
  }
  CHECK(read_file(floor.folder / "d.png") == png);
}

}  // namespace rayster::test
