#include <doctest/doctest.h>

#include "cli/render_folder.hpp"
#include "rayster/base/output_file.hpp"
#include "rayster/image/png.hpp"
#include "support/encode.hpp"

namespace rayster::test {

TEST_SUITE_BEGIN("no GL");

TEST_CASE("a file changes only on commit, and keeps its links and permissions") {
  const RenderFolder folder;
  const Path path = folder.write("out/file", "earlier");
  REQUIRE(folder.run("chmod 640 out/file && ln -s out/file link") == "");
  OutputFile(path).stream() << "abandoned";
  OutputFile file(folder / "link");
  file.stream() << "later";
  CHECK(read_file(path) == "earlier");
  file.stream().seekp(0) << 'w';
  file.commit();
  CHECK(read_file(path) == "water");
  CHECK(folder.files_in("out") == "file ");
  CHECK(folder.run("stat -c %a out/file; readlink link") == "640\nout/file\n");
}

TEST_CASE("an unwritable output is reported before OpenGL is opened") {
  const RenderFolder folder;
  folder.write("folder.png/file", "");
  const auto render = [&](const std::string& flags) {
    return shell(folder,
                 "__EGL_VENDOR_LIBRARY_FILENAMES=none.json rayster render scene.json " + flags);
  };
  CHECK(render("-o gone/x.png").unless_refused(3, "gone/x.png: cannot write") == "");
  CHECK(render("-o folder.png").unless_refused(3, "folder.png: cannot write") == "");
  CHECK(render("--id scene.json/{frame}.npy").unless_refused(3, "cannot write") == "");
  CHECK(render("--id " + std::string(300, 'n') + ".npy").unless_refused(3, "too long") == "");
  CHECK(render("-o x.png --write-cameras gone/c.json").unless_refused(3, "c.json") == "");

  folder.write("x.png", "earlier");
  CHECK(render("-o x.png").unless_refused(3, "OpenGL") == "");
  CHECK(read_file(folder / "x.png") == "earlier");
  CHECK(folder.files_in(".") == "folder.png/file scene.json x.png ");
}

TEST_CASE("an output never replaces an input") {
  const RenderFolder folder;
  folder.write_cameras({"sky"});
  folder.write("sky.exr", encode_exr(Image<glm::vec3>({2, 1}, glm::vec3(1)), "RGB"));
  folder.write("model.png", encode_png(Image<Rgba8>({1, 1})));
  folder.write("model.mtl", "newmtl skin\nmap_Kd model.png\n");
  folder.write("model.obj",
               "mtllib model.mtl\nusemtl skin\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n");
  const std::string before = folder.run("ln -s . here; md5sum *.*");
  for (const std::string arguments :
       {"model.obj",  // whose picture would have its texture's name
        "scene.json --write-cameras here/scene.json",
        "scene.json --camera cameras.json --write-cameras ./cameras.json",
        "scene.json --camera cameras.json --env sky.exr -o {name}.exr"}) {
    CHECK(shell(folder, "rayster render " + arguments).unless_refused(2, "is an input") == "");
  }
  CHECK(folder.run("md5sum *.*") == before);
}

TEST_SUITE_END();

TEST_CASE("running out of room leaves the earlier file, in every format") {
  const RenderFolder folder;
  for (const std::string name : {"x.npy", "x.pfm", "x.exr", "x.png"}) {
    folder.write("out/" + name, "earlier");
    // One block of 512 bytes. Mesa's shader cache would pass the limit too.
    const Outcome outcome = shell(folder,
                                  "ulimit -f 1; MESA_SHADER_CACHE_DISABLE=true "
                                  "rayster render scene.json --size 200x150 --depth out/" +
                                      name);
    CHECK(outcome.unless_refused(3, name + ": cannot write: File too large") == "");
    CHECK(read_file(folder / "out" / name) == "earlier");
  }
  CHECK(folder.files_in("out") == "x.exr x.npy x.pfm x.png ");
}

}  // namespace rayster::test
