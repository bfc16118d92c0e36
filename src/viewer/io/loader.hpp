#pragma once

#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <thread>

#include "cli/commands/setup.hpp"
#include "viewer/io/loaded_scene.hpp"

namespace rayster::viewer {

/// Loads the scene, and loads it again in the background whenever a file that it was made from
/// changes. It asks the files for their times, which unlike notifications works on network drives.
class Loader {
 public:
  struct News {
    std::shared_ptr<const LoadedScene> loaded_scene;  ///< the newest that loaded, if any did
    std::string error;                                ///< empty unless the last load failed
  };

  /// Throws InputError if the first load fails.
  explicit Loader(cli::SceneOptions options);
  Loader(const Loader&) = delete;
  Loader& operator=(const Loader&) = delete;
  ~Loader() { stop(); }

  /// `wake` is called from the loader's thread when there is news, or a load begins.
  void start(std::function<void()> wake);
  void stop();

  /// Loads that file now. It is watched from then on, if it loads.
  void open(const Path& path);
  std::optional<News> take_news();
  bool busy();

 private:
  struct Stamp {
    std::filesystem::file_time_type time;
    std::uintmax_t bytes = 0;
    bool operator==(const Stamp&) const = default;
  };
  using Stamps = std::map<Path, Stamp>;

  static Stamps stamps_of(const std::vector<Path>& files);
  Stamps present_stamps() const;
  std::shared_ptr<const LoadedScene> load(const Path& path);
  News try_load(const Path& path);
  void watch(const std::function<void()>& wake);

  bool has_loaded_ = false;
  cli::SceneOptions options_;  // with the next, the thread's own once it runs
  Stamps watched_;
  std::mutex mutex_;  // guards all from `wanted_` to `stopping_`
  std::condition_variable changed_;
  std::optional<Path> wanted_;
  std::optional<News> news_;
  bool busy_ = false, stopping_ = false;
  std::thread thread_;
};

}  // namespace rayster::viewer
