#include "fuzz/mesh_targets.hpp"

#include "fuzz/promises.hpp"
#include "io/mesh/mesh_samples.hpp"
#include "rayster/image/exr.hpp"
#include "rayster/io/texture_file.hpp"

namespace rayster::test {

namespace {

std::string package_around(const std::string& model) {
  return zipped({{"3D/3dmodel.model", model}, {"a.png", png_row({Rgba8(7)})}});
}

// Its 64 bytes of pixels come first, at offset 8.
std::string tiff_with(std::map<std::uint16_t, std::uint32_t> tags) {
  constexpr std::endian order = std::endian::little;
  tags.insert({{256, 2}, {257, 2}, {273, 8}, {279, 64}});
  std::string bytes = "II*" + number_bytes(order, '\0', 72) + std::string(64, '\x3e') +
                      number_bytes(order, static_cast<std::uint16_t>(tags.size()));
  for (const auto& [tag, value] : tags)
    bytes += number_bytes(order, tag, std::uint16_t{4}, 1, value);
  return bytes + number_bytes(order, 0);
}

}  // namespace

void fuzz_3mf_model(const Path& path) {
  const Path file = path.parent_path() / "around.3mf";
  write_file(file, package_around(read_file(path)));
  ImportContext context;
  check_promises(load_model(file, context));
}

void fuzz_texture(const Path& path) {
  const std::string bytes = read_file(path);
  const Image<Rgba8> image = decode_texture(bytes, "texture");
  promise(image.size == texture_header(bytes, "texture").size &&
              std::ssize(image.pixels) == std::int64_t{image.size.x} * image.size.y,
          "a texture has the pixels that its header states");
}

Seeds off_seeds() {
  return {off_rectangle(), binary_off_rectangle(),
          "STCN4nOFF3 4 2 0\n0 0 0 1 0 0 1 9 9 9 0 0\n1 0 0 1 0 0 1 9 9 9 255 1 0\n"
          "0 1 0 2 0 0 nan 9 9 9 0 1\nnan 0 0 1\n3 0 1 2 0.5 1 0 # a face\n2 0 1\n"};
}

Seeds three_mf_model_seeds() {
  return {three_mf_rectangle(), R"(<model unit="inch"><resources>
<basematerials id="2"><base name="a" displaycolor="#0000FF"/></basematerials>
<m:colorgroup id="3"><m:color color="#00FF0080"/></m:colorgroup>
<m:texture2d id="4" path="/a.png" tilestyleu="mirror"/>
<m:texture2dgroup id="5" texid="4"><m:tex2coord u="0.5" v="1"/></m:texture2dgroup>
<m:compositematerials id="6" matid="2" matindices="0 0"><m:composite values="1 0.5"/>
</m:compositematerials><m:multiproperties id="7" pids="2 5"><m:multi pindices="0"/>
</m:multiproperties><object id="1" pid="6" pindex="0"><mesh><vertices><vertex x="0" y="0" z="0"/>
<vertex x="2" y="0" z="0"/><vertex x="0" y="1" z="0"/></vertices><triangles>
<triangle v1="0" v2="1" v3="2" pid="3" p1="0" p2="0"/><triangle v1="2" v2="1" v3="0" pid="7" p1="0"/>
</triangles></mesh></object><object id="8"><components><component objectid="1"
p:path="/3D/3dmodel.model" transform="1 0 0 0 1 0 0 0 0 0 0 3"/></components></object></resources>
<build><item objectid="8" transform="0 1 0 -1 0 0 0 0 1 0 0 3"/></build></model>)"};
}

Seeds three_mf_seeds() {
  return {package_around(three_mf_model_seeds().back())};
}

Seeds gzip_seeds() {
  return {gzipped(obj_rectangle()) + gzipped("f 1 2 3\n")};
}

Seeds tiff_texture_seeds() {
  return {tiff_with({{258, 8}, {262, 2}, {277, 4}, {338, 2}}), tiff_with({{258, 16}, {262, 1}}),
          tiff_with({{258, 32}, {262, 2}, {277, 3}, {339, 3}})};
}

// One lossless pixel, of which each of the five codes has a single symbol.
Seeds webp_texture_seeds() {
  constexpr std::endian order = std::endian::little;
  return {"RIFF" + number_bytes(order, 20) + "WEBPVP8L" + number_bytes(order, 8, '\x2f', 0) +
          "\x88\x88\x08"};
}

Seeds exr_texture_seeds() {
  const Image<glm::vec4> image({3, 2}, glm::vec4(0.5));
  return {bytes_from([&](std::ostream& out) { write_exr(out, image, "RGBA"); })};
}

}  // namespace rayster::test
