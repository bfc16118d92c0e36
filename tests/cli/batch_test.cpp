#include <doctest/doctest.h>

#include "cli/render_folder.hpp"

namespace rayster::test {

namespace {

// Every kind of work, for the cameras of cameras.json.
std::string batch_into(const std::string& to) {
  return fmt::format(
      "--camera cameras.json --size 24x18 --spp 2 --no-shadows -o '{0}/{{frame}}.png' "
      "--depth '{0}/depth/{{name}}.exr' --write-cameras '{0}/used.json' ",
      to);
}

}  // namespace

TEST_CASE("the shards together equal one run, byte for byte") {
  const RenderFolder folder;
  folder.write_cameras({"a", "b", "c", "d", "e"});
  REQUIRE(folder.render(batch_into("whole")).status == 0);
  CHECK(folder.run("md5sum whole/*.png whole/depth/* | cut -c -32 | sort -u | wc -l") == "10\n");

  SUBCASE("by hand") {
    CHECK(folder.render(batch_into("parts") + "--shard 1/3").status == 0);
    CHECK(folder.files_in("parts") == "0001.png 0004.png depth/b.exr depth/e.exr used.json ");
    CHECK(folder.render(batch_into("parts") + "--shard 2/3").status == 0);
    CHECK(folder.render(batch_into("parts") + "--shard 0/3").status == 0);
    CHECK(folder.run("diff -r whole parts") == "");
  }
  SUBCASE("by GNU parallel, with more shards than frames") {
    const Outcome outcome =
        shell(folder, fmt::format("HOME=. SHARDS=6 '{}' scene.json {}",
                                  project_file("examples/batch/parallel.sh").string(),
                                  batch_into("the parts")));
    CHECK_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(folder.run("diff -r whole 'the parts'") == "");
  }
  SUBCASE("by the Slurm script, given what an array from 1 to 2 sets") {
    CHECK(folder.run(fmt::format(
              "export SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=2 SLURM_ARRAY_TASK_COUNT=2;"
              "for task in 1 2; do SLURM_ARRAY_TASK_ID=$task '{}' scene.json {}; done",
              project_file("examples/batch/render.sbatch").string(), batch_into("parts"))) == "");
    CHECK(folder.run("diff -r whole parts") == "");
  }
}

TEST_CASE("--frames takes the frames from A to before B") {
  const RenderFolder folder;
  folder.write_cameras({"a", "b", "c", "d"});
  const auto written = [&](const std::string& flags) {
    std::filesystem::remove_all(folder / "out");
    CHECK(
        folder.render("--camera cameras.json --size 4x4 --depth out/{name}.npy " + flags).status ==
        0);
    return folder.files_in("out");
  };
  CHECK(written("--frames 1:3") == "b.npy c.npy ");
  CHECK(written("--frames :1") == "a.npy ");
  CHECK(written("--frames 3:") == "d.npy ");
  CHECK(written("--frames 2") == "c.npy ");
  CHECK(written("--frames 1:99 --shard 1/2") == "b.npy d.npy ");
  for (const std::string bad : {"4:", "2:2", "-1:2", "a", "1:2:3"}) {
    CHECK(folder.render("--camera cameras.json --frames=" + bad).unless_refused(2, "--frames") ==
          "");
  }
  for (const std::string bad : {"2/2", "0/0", "1", "1/x"}) {
    CHECK(folder.render("--shard " + bad).unless_refused(2, "--shard") == "");
  }
}

TEST_CASE("--skip-existing writes what is missing and nothing else") {
  const RenderFolder folder;
  folder.write_cameras({"a", "b", "c"});
  REQUIRE(folder.render(batch_into("out")).status == 0);
  CHECK(folder.run("echo kept >out/0001.png; cp -r out before; rm out/0002.png out/depth/b.exr") ==
        "");
  CHECK(folder.render(batch_into("out") + "--skip-existing").status == 0);
  CHECK(folder.run("diff -r before out") == "");
  // With nothing left to do, it does not even open OpenGL.
  CHECK(folder.run("__EGL_VENDOR_LIBRARY_FILENAMES=none.json rayster render scene.json "
                   "--skip-existing " +
                   batch_into("out")) == "");
}

TEST_CASE("frames never share a file") {
  const RenderFolder folder;
  folder.write_cameras({"twin", "twin"});
  const std::string batch = "--camera cameras.json --size 4x4 --spp 1 --no-shadows ";
  CHECK(folder.render(batch + "-o one.png").unless_refused(2, "{frame} or {name}") == "");
  CHECK(folder.render(batch + "-o {name}.png --shard 0/2").unless_refused(2, "frames 0 and 1") ==
        "");
  CHECK(folder.render("--depth x.npy --id ./x.npy").unless_refused(2, "two outputs") == "");
  CHECK(folder.render(batch).status == 0);
  CHECK(folder.files_in(".") == "cameras.json scene.json scene_0000.png scene_0001.png ");
}

TEST_CASE("{name} stays in the output folder") {
  const RenderFolder folder;
  const std::string batch = "--camera cameras.json --size 4x4 --depth out/in/{name}.npy";
  folder.write_cameras(
      {"../up", (folder / "root").string(), R"(..\\back)", "left/one", R"(\u001b[2J)", ""});
  CHECK(folder.render(batch).status == 0);
  CHECK(folder.files_in("out/in") == "0005.npy __/back.npy __/up.npy _x1b[2J.npy left/one.npy " +
                                         (folder / "root.npy ").relative_path().string());
  CHECK(folder.run("find . -type f ! -path './out/in/*' | sort") ==
        "./cameras.json\n./scene.json\n");

  folder.write_cameras({"link/x"});
  std::filesystem::create_directory_symlink("../..", folder / "out/in/link");
  CHECK(folder.render(batch).unless_refused(2, "{name} must stay in") == "");
}

TEST_CASE("--device refuses a number that no GPU has, and one that is too old") {
  CHECK(RenderFolder().render("--device 99").unless_refused(3, "device 99") == "");
  CHECK(shell(RenderFolder(), "MESA_GL_VERSION_OVERRIDE=3.3 rayster render scene.json --device 0")
            .unless_refused(3, "device 0 offers no OpenGL 4.5 (EGL error 0x3009)") == "");
}

}  // namespace rayster::test
