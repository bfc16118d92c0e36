#include <cmath>
#include <numbers>

#include <doctest/doctest.h>

#include "io/mesh/mesh_samples.hpp"
#include "support/random.hpp"

namespace rayster::test {

namespace {

// A triangle with UVs that wears the material m, which `statements` describe.
Imported obj_wearing(const std::string& statements,
                     std::map<std::string, std::string> images = {}) {
  images["m.mtl"] = "newmtl m\n" + statements + "\n";
  return {"m.obj",
          "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 0.75\n"
          "usemtl m\nf 1/1 2/2 3/3\n",
          images};
}

std::vector<Rgba8> pixels_in_slot(const Imported& model, TextureSlot slot) {
  const std::optional<Texture>& texture = model.material().texture(slot);
  return texture ? model.scene.images.at(texture->image).pixels : std::vector<Rgba8>();
}

}  // namespace

TEST_SUITE_BEGIN("no GL");

TEST_CASE("OBJ indices count from 1, or back from where they stand") {
  const std::vector<glm::dvec3> expected{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  CHECK(Imported("a.obj", "v 9 9 9\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf -3 -2 -1\nv 8 8 8\n").corners() ==
        expected);
  CHECK(Imported("a.obj", "f 1 2 \\\n 3#ahead\nv 0 0 0\nv 1 0 0 1\nv 0 1 0 # up\n").corners() ==
        expected);
}

TEST_CASE("each OBJ object or group has an id") {
  const Imported model("parts.obj", obj_rectangle() +
                                        "o big wheel\nf 1 2 3\ng rim\nf 1 2 3\no empty\n"
                                        "o big wheel\nf 1 3 4\nl 1 2\n");
  CHECK(model.scene.object_names ==
        std::vector<std::string>{"parts", "big wheel", "big wheel/rim"});
  REQUIRE(model.scene.instances.size() == 3);
  CHECK(model.scene.instances[2].id == 3);
  CHECK(model.scene.meshes[1].triangles.size() == 2);
  CHECK(model.warnings.ends_with("parts.obj: points and lines are not drawn\n"));
}

TEST_CASE("a concave polygon is covered once, in any plane") {
  Random random(5);
  for (int trial = 0; trial < 100; ++trial) {
    // A star about the origin, whose area is that of its sectors.
    const glm::dvec3 normal = random.direction();
    const glm::dvec3 u = glm::normalize(glm::cross(normal, random.direction()));
    const int count = random.integer(4, 40);
    const double step = 2 * std::numbers::pi / count;
    std::vector<double> radii(count);
    for (double& radius : radii) radius = random.uniform(0.05, 1);
    std::string text, face = "f";
    double area = 0;
    for (int i = 0; i < count; ++i) {
      const glm::dvec3 p =
          radii[i] * (std::cos(i * step) * u + std::sin(i * step) * glm::cross(normal, u));
      text += fmt::format("v {} {} {}\n", p.x, p.y, p.z);
      face += fmt::format(" {}", i + 1);
      area += radii[i] * radii[(i + 1) % count] * std::sin(step) / 2;
    }
    const Imported star("star.obj", text + face);
    // Floats move a corner by 2^-24 on each axis, and a triangle's sides are 2 long at most.
    const double tolerance = count * 3 * std::sqrt(3) * 0x1p-24;
    CHECK(std::abs(star.area() - area) < tolerance);
    CHECK(glm::distance(star.signed_area(), area * normal) < tolerance);
  }
}

TEST_CASE("a polygon may reach a hole along a doubled edge") {
  const Imported frame("frame.obj",
                       "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 0 3 0\nv 1 1 0\nv 2 1 0\nv 2 2 0\nv 1 2 0\n"
                       "f 1 2 3 4 1 5 8 7 6 5\n");
  CHECK(frame.area() == 8);
}

TEST_CASE("OBJ normals are the file's, or follow its smoothing groups, or the angle") {
  // Two faces on the y axis, which both drop by `drop` at |x| = 1.
  const auto ridge_normal = [](double drop, const std::string& faces) {
    const Mesh mesh = Imported("roof.obj", fmt::format("v 0 0 0\nv 0 1 0\nv -1 0 -{0}\nv 1 0 -{0}\n"
                                                       "vn 0 3 0\n{1}",
                                                       drop, faces))
                          .scene.meshes.at(0);
    return mesh.normals.empty() ? glm::vec3(0) : mesh.normals[mesh.triangles[0].x];
  };
  const std::string faces = "f 1 2 3\nf 1 4 2\n";
  CHECK(ridge_normal(1, "f 1//1 2//1 3//1") == glm::vec3(0, 1, 0));
  CHECK(ridge_normal(1, "s 1\n" + faces) == glm::vec3(0, 0, 1));
  CHECK(ridge_normal(0.5, "s 1\n" + faces + "f 3 2 1\nf 2 4 1\n") ==
        glm::vec3(0, 0, 1));  // with a back
  CHECK(ridge_normal(0.1, "s off\n" + faces) == glm::vec3(0));
  CHECK(ridge_normal(0.1, "s 1\nf 1 2 3\ns 2\nf 1 4 2\n").x < 0);
  CHECK(ridge_normal(0.36, faces) == glm::vec3(0, 0, 1));  // 39.6 degrees between the faces
  CHECK(ridge_normal(0.37, faces).x < 0);                  // 40.6
}

TEST_CASE("OBJ vertex colours are sRGB, from 0 to 1 or to 255") {
  for (const char* text : {"v 0 0 0 1 0.2 0\nv 1 0 0\nv 0 1 0\nf 1 2 3",
                           "v 0 0 0 255 51 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"}) {
    const Imported model("a.obj", text);
    const std::vector<glm::vec4>& colors = model.scene.meshes.at(0).colors;
    CHECK(colors.at(0).g == doctest::Approx(0.033105));
    CHECK(colors.at(1) == glm::vec4(1));
    CHECK(model.material().base_color == glm::vec3(1));
  }
}

TEST_CASE("MTL factors become a metallic-roughness material") {
  const Material phong = obj_wearing("Kd 0.5 0.25 1\nKe 2\nNs 30\nd 0.25\nNi 1.25").material();
  CHECK(phong.base_color == glm::vec3(0.5, 0.25, 1));
  CHECK(phong.emission == glm::vec3(2));
  CHECK(phong.roughness == 0.5F);  // (2 / 32)^(1/4)
  CHECK(phong.alpha == 0.25F);
  CHECK(phong.alpha_mode == AlphaMode::blend);
  CHECK(phong.ior == 1.25F);
  CHECK(obj_wearing("Ns 30\nPr 0.125").material().roughness == 0.125F);
  CHECK(Imported("a.obj", "mtllib a.mtl\nusemtl m\n" + obj_rectangle(),
                 {{"a.mtl", "# Blender 3.4.1 MTL File\nnewmtl m\nNs 250\n"}})
            .material()
            .roughness == 0.5F);
  CHECK(obj_wearing("Pm 1").material().metallic == 1);
  CHECK(obj_wearing("Tr 0.25").material().alpha == 0.75F);
  CHECK(obj_wearing("Tr 1").material().alpha_mode == AlphaMode::opaque);
  CHECK(obj_wearing("illum 1").material().specular == 0);
  CHECK(obj_wearing("illum 7").material().transmission == 1);
  for (const auto& saved : as_people_save("newmtl m\nKd 0.5 1 0\n")) {
    CAPTURE(saved.first);
    CHECK(Imported("a.obj", "mtllib a.mtl\nusemtl m\n" + obj_rectangle(), {{"a.mtl", saved.second}})
              .material()
              .base_color == glm::vec3(0.5, 1, 0));
  }
}

TEST_CASE("Blender's MTL keeps metallic and roughness under Phong's names") {
  const auto material = [](const std::string& statements) {
    return Imported(
               "a.obj", "mtllib a.mtl\nusemtl m\n" + obj_rectangle(),
               {{"a.mtl", "# Blender 3.4.1 MTL File\nnewmtl m\nKd 0.25 0 0\nKs 0.5\n" + statements},
                {"grey.png", png_row({Rgba8(7)})}})
        .material();
  };
  for (const char* model : {"illum 3", "illum 6"}) {
    const Material metal = material(std::string("Ka 0.125 0.125 0.125\n") + model);
    CHECK(metal.metallic == 0.125F);
    CHECK(metal.base_color == glm::vec3(0.25, 0, 0));
    CHECK(metal.transmission == 0);
  }
  CHECK(material("Ka 1 1 1\nillum 2").metallic == 0);
  for (const char* map : {"map_Ns grey.png", "map_refl grey.png"}) {
    CHECK(material(map).texture(TextureSlot::metallic_roughness).has_value());
  }
}

TEST_CASE("a library is read once however it is spelled, and a name has a limit") {
  const Folder folder;
  folder.write("a.mtl", "");
  ImportContext context;
  load_model(folder.write("a.obj", "mtllib a.mtl x/a.mtl ./A.MTL\n" + obj_rectangle()), context);
  CHECK(context.files.size() == 2);
  CHECK(Imported("a.obj", "o " + std::string(1025, 'n')).unless_refused("at most 1024 bytes") ==
        "");
}

TEST_CASE("MTL maps go to the channels that glTF keeps them in") {
  const std::vector<Rgba8> colors{{255, 0, 0, 255}, {0, 255, 0, 255}};
  const std::map<std::string, std::string> images{
      {"color.png", png_row(colors)},
      {"cut.png", png_row({{0, 0, 0, 255}, {255, 255, 255, 255}})},
      {"blue.png", png_row({{128, 100, 250, 255}})},
      {"grey.png", png_row({{90, 90, 90, 255}})}};

  const Imported plain =
      obj_wearing("Kd 0 0 0\nmap_Kd -s 2 4 -o 0.5 0 -clamp on color.png", images);
  CHECK(pixels_in_slot(plain, TextureSlot::base_color) == colors);
  CHECK(plain.material().base_color == glm::vec3(1));
  const glm::vec2 uv = plain.scene.meshes.at(0).uvs[0].at(2);
  CHECK(uv == glm::vec2(0, 0.25));
  const Texture texture = plain.material().texture(TextureSlot::base_color).value_or(Texture());
  CHECK(texture.uv_transform * glm::vec3(uv, 1) == glm::vec2(0.5, 1 - 4 * 0.75));
  CHECK(texture.wrap[1] == Wrap::clamp);

  const Imported cut = obj_wearing("map_Kd color.png\nmap_d cut.png", images);
  CHECK(pixels_in_slot(cut, TextureSlot::base_color) ==
        std::vector<Rgba8>{{255, 0, 0, 0}, {0, 255, 0, 255}});
  CHECK(cut.material().alpha_mode == AlphaMode::mask);
  CHECK(cut.scene.images.size() == 1);

  CHECK(pixels_in_slot(obj_wearing("map_Pr grey.png\nmap_Pm cut.png", images),
                       TextureSlot::metallic_roughness) ==
        std::vector<Rgba8>{{255, 90, 0, 255}, {255, 90, 255, 255}});
  CHECK(pixels_in_slot(obj_wearing("map_Bump blue.png", images), TextureSlot::normal) ==
        std::vector<Rgba8>{{128, 100, 250, 255}});
  CHECK(pixels_in_slot(obj_wearing("bump grey.png -bm 2", images), TextureSlot::normal) ==
        std::vector<Rgba8>{{128, 128, 255, 255}});
}

TEST_CASE("a texture is found by the path that another machine wrote") {
  const std::map<std::string, std::string> images{{"Cartes/été 1.png", png_row({Rgba8(7)})}};
  for (const char* path : {"Cartes/été 1.png", "\"Cartes/été 1.png\"", "cartes\\ÉTÉ 1.PNG",
                           "C:\\Users\\me\\Cartes\\été 1.png", "Cartes/\xe9t\xe9 1.png",
                           "Cartes/e\u0301te\u0301 1.png"}) {
    CAPTURE(path);
    const Imported model = obj_wearing(std::string("map_Kd ") + path, images);
    CHECK(model.warnings == "");
    CHECK(pixels_in_slot(model, TextureSlot::base_color) == std::vector{Rgba8(7)});
  }
}

TEST_CASE("a missing or damaged library, material or texture is one warning that names it") {
  const auto check = [](const Imported& model, const char* words) {
    CAPTURE(model.warnings);
    CHECK(model.area() > 0);
    CHECK(std::ranges::count(model.warnings, '\n') == 1);
    CHECK(model.warnings.find(words) != std::string::npos);
  };
  check({"a.obj", "mtllib gone.mtl\nusemtl m\n" + obj_rectangle()}, "gone.mtl");
  check({"a.obj", "usemtl oak\n" + obj_rectangle()}, "\"oak\"");
  check(obj_wearing("map_Kd gone.png\nmap_Ks gone.png"), "gone.png");
  check(obj_wearing("map_Kd https://example.invalid/a.png"), "only local files");
  check(obj_wearing("map_Kd a.png\nmap_d a.png", {{"a.png", png_row({Rgba8(7)}).substr(0, 40)}}),
        "a.png");
  check(obj_wearing(std::string(4, '\0')), "m.mtl: not a text file");
}

TEST_CASE("a damaged number in an MTL is left out, with one warning") {
  const Imported model = obj_wearing(
      "Kd 0.5 0.25 1\nKe 1 -nan(ind) 1\nNs NaN\nd 1.#QNAN\nNi\nmap_Kd -s nan inf -bm x a.png",
      {{"a.png", png_row({Rgba8(7)})}});
  CHECK(model.unless_warned("m.mtl: line 3: material values") == "");
  CHECK(model.material().base_color == glm::vec3(0.5, 0.25, 1));
  CHECK(model.material().emission == glm::vec3(0));
  CHECK(model.material().alpha == 1);
  CHECK(pixels_in_slot(model, TextureSlot::base_color) == std::vector{Rgba8(7)});
}

TEST_CASE("only the images that the outputs need are opened") {
  const Folder folder;
  folder.write("cut.png", png_row({{0, 0, 0, 255}, {255, 255, 255, 255}}));
  folder.write("a.mtl",
               "newmtl leaf\nmap_Kd leaf.png\nmap_d cut.png\nmap_Ke glow.png\n"
               "newmtl bark\nmap_Kd bark.png\nbump bump.png\n");
  const Path file = folder.write(
      "a.obj", "mtllib a.mtl\nusemtl leaf\n" + obj_rectangle() + "usemtl bark\nf 1 2 3\n");
  const auto missed = [&](ImageNeeds needs) {
    std::string names;
    ImportContext context{
        .warn = [&](const std::string& line) { names += line.substr(line.find(".png") - 4, 5); },
        .images = needs};
    CHECK(load_model(file, context).materials.at(1).alpha_mode == AlphaMode::mask);
    CHECK(std::ranges::count(context.files, folder / "bump.png") == 1);
    return names;
  };
  CHECK(missed(ImageNeeds::alpha) == "leaf.");
  CHECK(missed(ImageNeeds::base_color) == "leaf.bark.");
  CHECK(missed(ImageNeeds::all) == "leaf.glow.bark.bump.");
}

TEST_CASE("each UDIM tile shows its own file") {
  // Of the tiles 1001, 1002 and 1012, the red of the image and where the first corner lies in it.
  const auto tiles = [](const std::string& map, const std::vector<std::string>& files) {
    std::map<std::string, std::string> others{{"a.mtl", "newmtl m\nmap_Kd " + map}};
    for (std::size_t i = 0; i < files.size(); ++i) others[files[i]] = png_row({Rgba8(i + 1)});
    std::string text = "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\n";
    for (const glm::ivec2 at : {glm::ivec2(0, 0), {1, 0}, {1, 1}}) {
      text += fmt::format("vt {0}.25 {1}.25\nvt {2} {1}\nvt {0} {3}\nf 1/-3 2/-2 3/-1\n", at.x,
                          at.y, at.x + 1, at.y + 1);
    }
    const Imported model("a.obj", text, others);
    const Mesh& mesh = model.scene.meshes.at(0);
    std::string found;
    for (std::size_t i = 0; i < 3; ++i) {
      const auto& texture =
          model.scene.materials[mesh.materials[i]].texture(TextureSlot::base_color);
      if (!texture) continue;
      const glm::vec2 uv = texture->uv_transform * glm::vec3(mesh.uvs[0][mesh.triangles[i].x], 1);
      found +=
          fmt::format("{} at {} {}, ", model.scene.images[texture->image].pixels[0].r, uv.x, uv.y);
    }
    return found;
  };
  const std::string each_its_own = "1 at 0.25 0.75, 2 at 0.25 0.75, 3 at 0.25 0.75, ";
  for (const char* map : {"t.<UDIM>.png", "t.%(UDIM)d.png", "t.1001.png"}) {
    CHECK(tiles(map, {"t.1001.png", "t.1002.png", "t.1012.png"}) == each_its_own);
  }
  for (const char* map : {"t_<UVTILE>.png", "t_u1_v1.png"}) {
    CHECK(tiles(map, {"t_u1_v1.png", "t_u2_v1.png", "t_u2_v2.png"}) == each_its_own);
  }
  CHECK(tiles("t.<UDIM>.png", {"t.1001.png", "t.1012.png"}) == "1 at 0.25 0.75, 2 at 0.25 0.75, ");
  // With a tile missing, this is one image that repeats.
  CHECK(tiles("t.1001.png", {"t.1001.png", "t.1002.png"}) ==
        "1 at 0.25 0.75, 1 at 1.25 0.75, 1 at 1.25 -0.25, ");
}

TEST_CASE("a bad OBJ is refused with its line") {
  const auto refusal = [](const std::string& line, const std::string& words) {
    return Imported("a.obj", obj_rectangle() + line).unless_refused("a.obj: line 6: " + words);
  };
  CHECK(refusal("v 1 nan 0\nf 1 2 5", "expected a finite number, not \"nan\"") == "");
  CHECK(refusal("v 1 1e999 0\nf 1 2 5", "expected a finite number") == "");
  CHECK(refusal("v 1 0 1.#QNAN\nf 1 2 5", "expected a finite number") == "");
  CHECK(refusal("v 1 1e30 0\nf 1 2 -1", "1e+30 is beyond") == "");
  CHECK(refusal("v 1,0,0", "expected a finite number") == "");
  CHECK(refusal("v 1 0", "expected a finite number, but the file ends") == "");
  CHECK(refusal("f 1 2 3x", "expected a corner") == "");
  CHECK(refusal("f 1 2 5", "a face uses vertex 5, and there are 4") == "");
  CHECK(refusal("f 0 1 2", "a face uses vertex 0") == "");
  CHECK(refusal("f 1 2 -5", "a face uses vertex -5") == "");
  CHECK(Imported("a.obj", "v 0 0 0\nv 1 1 1\nf 1 1 2\n").error == "");
}

TEST_SUITE_END();

}  // namespace rayster::test
