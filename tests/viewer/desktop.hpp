// An X server of the test's own, and the viewer on it.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "rayster/image/image.hpp"
#include "support/shell.hpp"

namespace rayster::test {

/// Whether `condition` comes true within a minute and a half, which only a failure takes.
bool eventually(const std::function<bool()>& condition);

/// A shell command that runs in the background, and is killed if it outlives this.
class Process {
 public:
  explicit Process(const std::string& command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Waits for its end. -1 if a signal ended it, or nothing did.
  int status();
  /// In hundredths of a second, over all its threads.
  long cpu_ticks() const;

 private:
  int id_;
  bool ended_ = false;
};

/// `rayster view ARGUMENTS`, in `folder`, with its window at the screen's top left corner. There is
/// no window manager, so this does what one would.
class Desktop {
 public:
  Desktop(const Folder& folder, const std::string& arguments, int dots_per_inch = 96);
  Desktop(const Desktop&) = delete;
  Desktop& operator=(const Desktop&) = delete;
  ~Desktop();

  /// Runs xdotool. WINDOW in `commands` stands for the viewer's.
  std::string xdotool(const std::string& commands) const;
  /// The same, and gives the next `count` lines of the viewer's stdout.
  std::vector<std::string> answer_to(const std::string& commands, int count = 1);
  std::string errors() const;

  std::string title() const;
  glm::ivec2 size() const;
  /// What is on the screen, from the window's top left corner.
  Image<Rgba8> pixels(glm::ivec2 size) const;
  void set_minimized(bool minimized) const;
  /// As a file manager does it, by the XDND protocol.
  void drop(const Path& file) const;

  Process& viewer();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace rayster::test
