#include "support/shell.hpp"

#include <sys/wait.h>

#include <cstdlib>

#include <fmt/format.h>

namespace rayster::test {

std::string Outcome::unless_refused(int expected_status, const std::string& words) const {
  const bool one_line = err.starts_with("rayster: ") && err.find('\n') == err.size() - 1;
  const bool refused =
      status == expected_status && out.empty() && one_line && err.find(words) != std::string::npos;
  return refused ? "" : fmt::format("status {}, stdout \"{}\", stderr \"{}\"", status, out, err);
}

Outcome shell(const Folder& folder, const std::string& command) {
  const Folder streams;
  const std::string script = fmt::format(
      "cd '{}' && export PATH='{}':\"$PATH\" SCENES='{}' && ({}\n) </dev/null >'{}' 2>'{}'",
      folder.path().string(), Path(RAYSTER_PROGRAM_FILE).parent_path().string(),
      project_file("scenes").string(), command, (streams / "out").string(),
      (streams / "err").string());
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(streams / "out"),
          read_file(streams / "err")};
}

}  // namespace rayster::test
