#include "desktop.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <fstream>
#include <iterator>
#include <sstream>
#include <thread>

#include "rayster/base/error.hpp"

// Last, since it defines such words as None and Status.
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>

namespace rayster::test {

namespace {

std::string text_so_far(const Path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

std::vector<std::string> whole_lines(const Path& path) {
  std::vector<std::string> lines;
  std::istringstream text(text_so_far(path));
  for (std::string line; std::getline(text, line) && !text.eof();) lines.push_back(line);
  return lines;
}

}  // namespace

bool eventually(const std::function<bool()>& condition) {
  using namespace std::chrono_literals;
  const auto limit = std::chrono::steady_clock::now() + 90s;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > limit) return false;
    std::this_thread::sleep_for(50ms);
  }
  return true;
}

Process::Process(const std::string& command) {
  const char* words[] = {"sh", "-c", command.c_str(), nullptr};
  if (posix_spawnp(&id_, "sh", nullptr, nullptr, const_cast<char**>(words), environ) != 0) {
    throw system_error("cannot run {}", command);
  }
}

Process::~Process() {
  if (ended_) return;
  kill(id_, SIGTERM);
  waitpid(id_, nullptr, 0);
}

int Process::status() {
  int status = 0;
  ended_ = eventually([&] { return waitpid(id_, &status, WNOHANG) == id_; });
  return ended_ && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

long Process::cpu_ticks() const {
  std::istringstream text(text_so_far(fmt::format("/proc/{}/stat", id_)));
  const std::vector<std::string> fields{std::istream_iterator<std::string>(text), {}};
  return std::stol(fields.at(13)) + std::stol(fields.at(14));
}

struct Desktop::Parts {
  Folder logs;
  std::unique_ptr<Process> server;
  std::string name;
  std::unique_ptr<::Display, int (*)(::Display*)> connection{nullptr, XCloseDisplay};
  ::Display* display = nullptr;
  std::unique_ptr<Process> viewer;
  Window window = 0;
  std::size_t lines_read = 0;

  Atom atom(const char* text) const { return XInternAtom(display, text, False); }

  void set_property(Window owner, Atom property, Atom type, const std::string& text) const {
    XChangeProperty(display, owner, property, type, 8, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(text.data()),
                    static_cast<int>(text.size()));
    XSync(display, False);
  }

  void send(Window source, const char* type, const std::array<long, 4>& data) const {
    XEvent event{.xclient = {ClientMessage, 0, True, display, window, atom(type), 32}};
    event.xclient.data.l[0] = static_cast<long>(source);
    std::ranges::copy(data, event.xclient.data.l + 1);
    XSendEvent(display, window, False, NoEventMask, &event);
  }
};

Desktop::Desktop(const Folder& folder, const std::string& arguments, int dots_per_inch)
    : parts_(std::make_unique<Parts>()) {
  Parts& parts = *parts_;
  const std::string logs = parts.logs.path();
  parts.server = std::make_unique<Process>(fmt::format(
      "exec Xvfb -displayfd 3 -screen 0 1280x800x24 -nolisten tcp 3>'{0}/number' 2>'{0}/server'",
      logs));
  if (!eventually([&] { return !whole_lines(parts.logs / "number").empty(); })) {
    throw system_error("Xvfb did not start: {}", text_so_far(parts.logs / "server"));
  }
  parts.name = ":" + whole_lines(parts.logs / "number")[0];
  parts.connection.reset(XOpenDisplay(parts.name.c_str()));
  parts.display = parts.connection.get();
  if (parts.display == nullptr) throw system_error("cannot connect to Xvfb");
  parts.set_property(XDefaultRootWindow(parts.display), XA_RESOURCE_MANAGER, XA_STRING,
                     fmt::format("Xft.dpi: {}\n", dots_per_inch));

  const std::string program = shell(folder, "printf %s \"$(command -v rayster)\"").out;
  parts.viewer = std::make_unique<Process>(
      fmt::format("cd '{0}' && DISPLAY={1} exec '{2}' view {3} >'{4}/out' 2>'{4}/err'",
                  folder.path().string(), parts.name, program, arguments, logs));
  const bool opened = eventually([&] {
    parts.window =
        std::strtoul(xdotool("search --onlyvisible --name rayster").c_str(), nullptr, 10);
    return parts.window != 0 || errors().starts_with("rayster: cannot");
  });
  if (!opened || parts.window == 0) throw system_error("no window opened: {}", errors());
  xdotool("windowmove WINDOW 0 0 mousemove 5 5 windowfocus WINDOW");
}

Desktop::~Desktop() = default;

std::string Desktop::xdotool(const std::string& commands) const {
  std::string line = commands;
  for (std::size_t at = 0; (at = line.find("WINDOW")) != std::string::npos;) {
    line.replace(at, 6, std::to_string(parts_->window));
  }
  return shell(parts_->logs, fmt::format("DISPLAY={} xdotool {}", parts_->name, line)).out;
}

std::vector<std::string> Desktop::answer_to(const std::string& commands, int count) {
  xdotool(commands);
  std::vector<std::string> lines;
  const bool came = eventually([&] {
    lines = whole_lines(parts_->logs / "out");
    return lines.size() >= parts_->lines_read + count;
  });
  if (!came) throw system_error("no answer to {}; stderr: {}", commands, errors());
  const auto first = lines.begin() + static_cast<long>(parts_->lines_read);
  parts_->lines_read += count;
  return {first, first + count};
}

std::string Desktop::errors() const {
  return text_so_far(parts_->logs / "err");
}

std::string Desktop::title() const {
  const std::string line = xdotool("getwindowname WINDOW");
  return line.substr(0, line.find('\n'));
}

glm::ivec2 Desktop::size() const {
  XWindowAttributes attributes{};
  XGetWindowAttributes(parts_->display, parts_->window, &attributes);
  return {attributes.width, attributes.height};
}

Image<Rgba8> Desktop::pixels(glm::ivec2 size) const {
  XImage* grabbed = XGetImage(parts_->display, XDefaultRootWindow(parts_->display), 0, 0, size.x,
                              size.y, AllPlanes, ZPixmap);
  Image<Rgba8> image(size);
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      const unsigned long value = XGetPixel(grabbed, x, y);
      image.at(x, y) = Rgba8(value >> 16, value >> 8, value, 255);
    }
  }
  XDestroyImage(grabbed);
  return image;
}

void Desktop::set_minimized(bool minimized) const {
  const Parts& parts = *parts_;
  const long state[] = {minimized ? IconicState : NormalState, None};
  XChangeProperty(parts.display, parts.window, parts.atom("WM_STATE"), parts.atom("WM_STATE"), 32,
                  PropModeReplace, reinterpret_cast<const unsigned char*>(state), 2);
  (minimized ? XUnmapWindow : XMapWindow)(parts.display, parts.window);
  XSync(parts.display, False);
}

void Desktop::drop(const Path& file) const {
  const Parts& parts = *parts_;
  ::Display* display = parts.display;
  const Window source =
      XCreateSimpleWindow(display, XDefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
  XSetSelectionOwner(display, parts.atom("XdndSelection"), source, CurrentTime);
  constexpr long version = 5L << 24;
  parts.send(source, "XdndEnter", {version, static_cast<long>(parts.atom("text/uri-list"))});
  parts.send(source, "XdndDrop", {});

  XEvent asked{};
  if (!eventually([&] { return XCheckTypedEvent(display, SelectionRequest, &asked) == True; })) {
    throw system_error("the window did not ask what was dropped");
  }
  const XSelectionRequestEvent& request = asked.xselectionrequest;
  parts.set_property(request.requestor, request.property, request.target,
                     "file://" + file.string() + "\r\n");
  XEvent answer{.xselection = {SelectionNotify, 0, True, display, request.requestor,
                               request.selection, request.target, request.property, request.time}};
  XSendEvent(display, request.requestor, False, NoEventMask, &answer);
  XSync(display, False);
}

Process& Desktop::viewer() {
  return *parts_->viewer;
}

}  // namespace rayster::test
