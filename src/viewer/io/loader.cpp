#include "viewer/io/loader.hpp"

#include <algorithm>
#include <utility>

#include "cli/commands/exposure_choice.hpp"
#include "cli/process/console.hpp"

namespace rayster::viewer {

namespace {

// The loaded scene's list of cameras: what the flags chose, and the rest of the scene's.
void list_cameras(std::vector<SceneCamera> chosen, const cli::SceneOptions& options,
                  LoadedScene& loaded_scene) {
  std::vector<SceneCamera> own = loaded_scene.scene.cameras;
  for (SceneCamera& camera : own) {
    if (loaded_scene.scene.image_size) camera.image_size = loaded_scene.scene.image_size;
    if (options.size || !camera.image_size) camera.image_size = chosen[0].image_size;
  }
  const auto same = std::ranges::find_if(own, [&](const SceneCamera& camera) {
    return camera.name == chosen[0].name && camera.pose.eye == chosen[0].pose.eye &&
           camera.pose.world_from_view == chosen[0].pose.world_from_view;
  });
  const bool from_file = options.camera && std::filesystem::exists(*options.camera);
  if (same != own.end() && !from_file && chosen.size() == 1) {
    loaded_scene.first_camera = same - own.begin();
    *same = chosen[0];
    chosen.clear();
  }
  loaded_scene.cameras = std::move(chosen);
  loaded_scene.cameras.insert(loaded_scene.cameras.end(), own.begin(), own.end());

  bool distorted = false;
  for (SceneCamera& camera : loaded_scene.cameras) {
    distorted |= std::exchange(camera.distortion, std::nullopt).has_value();
  }
  if (distorted && !options.ignore_distortion) {
    cli::print_warning(
        "the viewer leaves lens distortion out, since a rasterizer cannot follow it");
  }
}

// The files that a load asks for before it fails. One of them is what the user will mend.
std::vector<Path> files_of_failure(const Path& scene) {
  ImportContext context;
  try {
    load_scene(scene, context);
  } catch (const std::exception&) {
    context.files.push_back(scene);
  }
  return context.files;
}

}  // namespace

Loader::Loader(cli::SceneOptions options) : options_(std::move(options)) {
  options_.settings.view = View::raytrace;  // the one that every camera goes with
  watched_ = stamps_of({options_.scene});
  news_ = {load(options_.scene)};
}

void Loader::start(std::function<void()> wake) {
  thread_ = std::thread(&Loader::watch, this, std::move(wake));
}

void Loader::stop() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    changed_.notify_one();
  }
  thread_.join();
}

void Loader::open(const Path& path) {
  const std::lock_guard lock(mutex_);
  wanted_ = path;
  changed_.notify_one();
}

std::optional<Loader::News> Loader::take_news() {
  const std::lock_guard lock(mutex_);
  return std::exchange(news_, std::nullopt);
}

bool Loader::busy() {
  const std::lock_guard lock(mutex_);
  return busy_;
}

Loader::Stamps Loader::stamps_of(const std::vector<Path>& files) {
  Stamps stamps;
  for (const Path& file : files) {
    std::error_code missing;  // which gives a stamp of its own
    stamps[file] = {std::filesystem::last_write_time(file, missing),
                    std::filesystem::file_size(file, missing)};
  }
  return stamps;
}

Loader::Stamps Loader::present_stamps() const {
  std::vector<Path> files;
  for (const auto& entry : watched_) files.push_back(entry.first);
  return stamps_of(files);
}

std::shared_ptr<const LoadedScene> Loader::load(const Path& path) {
  cli::SceneOptions options = options_;
  if (path != options.scene) {
    options.camera.reset();
    options.poses.reset();
  }
  options.scene = path;
  watched_ = present_stamps();
  cli::Setup setup = cli::load_setup(options);
  std::optional<float> exposure;
  // Not on a reload, which keeps the exposure that the user has by then.
  if ((!std::exchange(has_loaded_, true) || path != options_.scene) &&
      cli::wants_metering(options, setup, false)) {
    Renderer renderer({.device = options.device});
    exposure = cli::metered_exposure(renderer, options, setup);
  }
  auto loaded_scene =
      std::make_shared<LoadedScene>(LoadedScene{path, std::move(setup.scene.impl()).take_data()});
  loaded_scene->metered_exposure = exposure;
  loaded_scene->bounds = bounds(loaded_scene->scene);
  list_cameras(std::move(setup.cameras), options, *loaded_scene);

  // A file that changed while it was read keeps its earlier stamp, and so is read again.
  Stamps stamps = stamps_of(setup.inputs);
  for (auto& [file, stamp] : stamps) {
    if (watched_.contains(file)) stamp = watched_[file];
  }
  watched_ = std::move(stamps);
  options_ = std::move(options);
  return loaded_scene;
}

Loader::News Loader::try_load(const Path& path) {
  try {
    return {load(path)};
  } catch (const std::bad_alloc&) {
    return {nullptr, path.string() + ": out of memory"};
  } catch (const std::exception& error) {
    if (path == options_.scene) watched_.merge(stamps_of(files_of_failure(path)));
    return {nullptr, error.what()};
  }
}

void Loader::watch(const std::function<void()>& wake) {
  using namespace std::chrono_literals;
  Stamps seen = watched_;
  for (;;) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, 250ms, [&] { return stopping_ || wanted_; });
    if (stopping_) return;
    std::optional<Path> path = std::exchange(wanted_, std::nullopt);
    lock.unlock();

    // A file that is still being written looks different each time.
    const Stamps earlier = std::exchange(seen, present_stamps());
    if (!path && seen != watched_ && seen == earlier) path = options_.scene;
    if (!path) continue;

    lock.lock();
    busy_ = true;
    lock.unlock();
    wake();
    News news = try_load(*path);
    lock.lock();
    if (!news.loaded_scene && news_) news.loaded_scene = news_->loaded_scene;
    news_ = std::move(news);
    busy_ = false;
    lock.unlock();
    wake();
  }
}

}  // namespace rayster::viewer
