#include "rayster/render/picture.hpp"

#include "rayster/render/film.hpp"

namespace rayster {

namespace {

template <typename Pixel, typename Read>
Image<Pixel> render_tiles(GpuScene& gpu_scene, const SceneCamera& camera,
                          const RenderSettings& settings, const Progress& progress, Read read) {
  const double area = static_cast<double>(settings.size.x) * settings.size.y;
  double done = 0;
  Image<Pixel> whole;
  for (const Tile& tile : tiles_of(settings.size, largest_tile(settings))) {
    const double fraction = tile.size.x * tile.size.y / area;
    Film film(gpu_scene, TileTask(camera, settings, tile));
    while (!film.finished() && (!progress || progress(done + fraction * film.progress())))
      film.step();
    put_tile(read(film), tile, settings.size, whole);
    done += fraction;
  }
  return whole;
}

}  // namespace

Image<Rgba8> render_picture(GpuScene& gpu_scene, const SceneCamera& camera,
                            const RenderSettings& settings, const Display& display,
                            const Progress& progress) {
  return render_tiles<Rgba8>(gpu_scene, camera, settings, progress, [&](Film& film) {
    return read_back<Rgba8>(film.resolve(display), GL_RGBA, GL_UNSIGNED_BYTE);
  });
}

Image<glm::vec4> render_radiance(GpuScene& gpu_scene, const SceneCamera& camera,
                                 const RenderSettings& settings, const Progress& progress) {
  return render_tiles<glm::vec4>(gpu_scene, camera, settings, progress,
                                 [](const Film& film) { return film.radiance(); });
}

}  // namespace rayster
