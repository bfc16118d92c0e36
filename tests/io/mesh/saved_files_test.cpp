// Files as people save them mean what the clean ones do.
#include <doctest/doctest.h>

#include "io/mesh/mesh_samples.hpp"
#include "rayster/io/text/json.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster::test {

namespace {

std::map<std::string, std::string> text_rectangles() {
  return {{"é 1.OBJ", obj_rectangle()},
          {"é 1.Off", off_rectangle()},
          {"é 1.PLY", text_ply_rectangle()},
          {"é 1.Stl", text_stl_rectangle()}};
}

std::string json_refusal(const std::string& text) {
  try {
    Json::parse(text, "a.json").at("v").vec3();
  } catch (const InputError& error) {
    return error.what();
  }
  return "it loaded";
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("each text mesh format reads alike however it was saved") {
  const std::vector<glm::dvec3> expected{{0, 0, 0}, {2, 0, 0},   {2, 0.5, 0},
                                         {0, 0, 0}, {2, 0.5, 0}, {0, 0.5, 0}};
  for (const auto& [name, text] : text_rectangles()) {
    std::map<std::string, std::string> saved = as_people_save(text);
    saved["decimal commas"] = replace_all(text, "0.5", "0,5");
    saved["no-break spaces"] = replace_all(text, " ", "\u00a0");
    for (const auto& [how, bytes] : saved) {
      const Imported model(name, bytes);
      const std::string what =
          fmt::format("{} with {}: {}{}", name, how, model.error, model.warnings);
      CAPTURE(what);
      CHECK(model.corners() == expected);
      CHECK(model.warnings.empty());
    }
    CHECK(Imported(name, "").unless_refused("the file is empty") == "");
    CHECK(Imported(name, png_row({Rgba8(0)})).unless_refused(name) == "");
  }
}

TEST_CASE("coordinates in the millions keep their precision") {
  for (const auto& [name, text] : text_rectangles()) {
    std::string far = "\n" + text;
    for (const char* before : {"\nv ", "\nvertex ", "\n"}) {
      far = replace_all(far, before + std::string("0 "), before + std::string("4500000.001 "));
      far = replace_all(far, before + std::string("2 "), before + std::string("4500002.003 "));
    }
    const std::vector<glm::dvec3> corners = Imported(name, far).corners();
    REQUIRE(corners.size() == 6);
    // Half a float's step at 1.001 from the centre. At 4500000 the step is 0.5.
    CHECK(std::abs(corners[0].x - 4500000.001) <= 0x1p-24);
    CHECK(std::abs(corners[1].x - 4500002.003) <= 0x1p-24);
  }
}

TEST_CASE("a file may be inside gzip, in one member or several") {
  std::map<std::string, std::string> files = text_rectangles();
  files["é 1.ply"] = binary_ply_rectangle(std::endian::big);
  files["é 1.stl"] = binary_stl_rectangle();
  for (const auto& [name, bytes] : files) {
    const Imported plain(name, bytes);
    for (const std::string& packed :
         {gzipped(bytes), gzipped(bytes.substr(0, 9)) + gzipped(bytes.substr(9)), bytes}) {
      const Imported model(name + ".GZ", packed);
      CHECK(model.area() == 1);
      CHECK(model.scene.object_names == plain.scene.object_names);
    }
  }
  std::string packed = gzipped(obj_rectangle());
  for (std::size_t size = 2; size < packed.size(); ++size) {
    CHECK(Imported("a.obj.gz", packed.substr(0, size)).unless_refused("is cut short") == "");
  }
  packed[packed.size() - 5] ^= 1;
  CHECK(Imported("a.obj.gz", packed).unless_refused("a.obj.gz: a damaged gzip stream") == "");
}

TEST_CASE("text is decoded to UTF-8") {
  using namespace std::string_literals;
  CHECK(decode_text("\xe9 \x80\r\n", "a") == "é €\n");
  CHECK(decode_text("é €", "a") == "é €");
  CHECK(decode_text("é \xe9 \xc0\xa9 \xed\xb0\xb0 \xc3", "a") == "é é À© í°° Ã");
  CHECK(decode_text("\xff\xfe\xe9\0\x3d\xd8\x00\xde"s, "a") == "é\U0001F600");
  CHECK(decode_text("\xff\xfe\0\0\xe9\0\0\0"s, "a") == "é");
  CHECK_THROWS_AS(decode_text("\xff\xfe\xe9\0\x3d"s, "a"), InputError);
  CHECK_THROWS_AS(decode_text("ab\0c"s, "a"), InputError);
}

TEST_CASE("JSON may be typed by hand") {
  const std::string text =
      "// a \"comment\n{\n\"v\": [ 0.5, +1., -2e0,], /* , */\n\"t\":\"a//b,]\\\"\",\n}\n";
  for (const auto& saved : as_people_save(text)) {
    CAPTURE(saved.first);
    const Json json = Json::parse(saved.second, "a.json");
    CHECK(json.at("v").vec3() == glm::dvec3(0.5, 1, -2));
    CHECK(json.at("t").text() == "a//b,]\"");
  }
  CHECK(Json::parse("[1,\u00a02]", "a.json").items().size() == 2);
}

TEST_CASE("bad JSON is refused with its place and cause") {
  CHECK(json_refusal("{\"v\": [0,5, 1, 2]}") ==
        "a.json: v: expected a list of 3 numbers, not of 4");
  CHECK(json_refusal("{\n/* /* }") == "a.json: line 2: a comment is never closed");
  CHECK(json_refusal("{\"v\": 1,\n\"v\": 2}") == "a.json: line 2: the key \"v\" stands twice");
  CHECK(json_refusal("{\"v\": [-Infinity]}") == "a.json: line 1: a number must be finite");
  CHECK(json_refusal("{'v': 1}") == "a.json: line 1: text needs straight double quotes");
  CHECK(json_refusal(" // nothing\n") == "a.json: the file is empty");
  CHECK(json_refusal(std::string(100'000, '[')) == "a.json: line 1: nested more than 64 deep");
  CHECK(json_refusal("{\n\"v\": [1, 2,, 3]}").starts_with("a.json: line 2"));
  CHECK(json_refusal("{\n\"v\": [1, 2").starts_with("a.json: line 2"));
}

TEST_CASE("a lone backslash in JSON is named, be it typed or half of a Shift-JIS character") {
  for (const std::string text : {R"(C:\models)", R"(models\)", "\x95\\\x8e\xa6", "\x95\\"}) {
    CAPTURE(text);
    CHECK(json_refusal(R"({"t": ")" + text + R"(", "v": [1, 2, 3]})").ends_with("as UTF-8"));
  }
  CHECK(json_refusal("{\"t\": \"a\nb\"}").find("UTF-8") == std::string::npos);
}

TEST_SUITE_END();

}  // namespace rayster::test
