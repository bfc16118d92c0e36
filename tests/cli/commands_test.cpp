#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include "support/shell.hpp"

namespace rayster::test {

TEST_CASE("a bare model is framed, lit and written to the current folder") {
  const Folder folder;
  const Outcome outcome =
      shell(folder, std::string("rayster render --size 300x20 --spp 1 ") + bunny_file);
  CHECK(outcome.status == 0);
  CHECK(outcome.out + outcome.err == "");
  const std::string png = read_file(folder / "bunny.png");
  CHECK(png.substr(1, 3) == "PNG");
  CHECK(png.substr(16, 8) == std::string("\0\0\1\x2c\0\0\0\x14", 8));  // 300 and 20
}

TEST_CASE("match accounts for every pixel") {
  const Folder folder;
  const Outcome outcome =
      shell(folder, "rayster match $SCENES/orthographic.json --size 91x60 --json");
  CHECK(outcome.status == 0);
  const auto report = nlohmann::json::parse(outcome.out);
  const auto count = [&](const char* key) { return report.at(key).get<int>(); };
  CHECK(report.at("verdict").get<std::string>() == "match");
  CHECK(count("pixels") == 91 * 60);
  CHECK(count("agree") + count("edge") == 91 * 60);
  CHECK(count("unexplained") == 0);
  CHECK(count("covered") > 1000);
  CHECK(count("covered") < 91 * 60);
  CHECK(report.at("median_relative_error").get<double>() <
        report.at("max_relative_error").get<double>());
  CHECK(shell(folder, "rayster match $SCENES/cornell.json --size 9x9")
            .out.starts_with("match: 9 x 9"));
}

TEST_CASE("info names the driver, and each command's help has examples") {
  const Folder folder;
  CHECK(shell(folder, "rayster info").out.find("OpenGL") != std::string::npos);
  CHECK(shell(folder, "rayster --version").out.starts_with("rayster 0."));
  for (const std::string command : {"render", "match", "info"}) {
    const Outcome help = shell(folder, "rayster " + command + " --help");
    CHECK(help.status == 0);
    CHECK(help.out.find("Examples:\n  rayster " + command) != std::string::npos);
  }
}

}  // namespace rayster::test
