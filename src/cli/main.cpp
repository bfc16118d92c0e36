#include <new>

#include <cstdlib>

#include "cli/commands/info_command.hpp"
#include "cli/commands/match_command.hpp"
#include "cli/commands/render_command.hpp"
#include "cli/commands/selftest_command.hpp"
#include "cli/commands/view_command.hpp"
#include "cli/process/console.hpp"
#include "cli/process/heap.hpp"
#include "rayster/base/error.hpp"

int main(int argc, char** argv) {
  using namespace rayster;
  cli::advise_huge_heap();
  setenv("EGL_LOG_LEVEL", "fatal", 0);  // Mesa would warn of each device that is passed over
  try {
    cli::CommandLine command_line;
    cli::add_render_command(command_line);
    cli::add_match_command(command_line);
    cli::add_view_command(command_line);
    cli::add_info_command(command_line);
    cli::add_selftest_command(command_line);
    const int status = command_line.run(argc, argv);
    cli::flush_results();
    return status;
  } catch (const InputError& error) {
    cli::print_error(error.what());
    return cli::exit_bad_input;
  } catch (const std::bad_alloc&) {
    cli::print_error("out of memory");
  } catch (const std::exception& error) {
    cli::print_error(error.what());
  }
  return cli::exit_system_failed;
}
