#include <new>

#include "console.hpp"
#include "heap.hpp"
#include "info_command.hpp"
#include "match_command.hpp"
#include "rayster/base/error.hpp"
#include "render_command.hpp"
#include "view_command.hpp"

int main(int argc, char** argv) {
  using namespace rayster;
  app::advise_huge_heap();
  try {
    app::CommandLine command_line;
    app::add_render_command(command_line);
    app::add_match_command(command_line);
    app::add_view_command(command_line);
    app::add_info_command(command_line);
    const int status = command_line.run(argc, argv);
    app::flush_results();
    return status;
  } catch (const InputError& error) {
    app::print_error(error.what());
    return app::exit_bad_input;
  } catch (const std::bad_alloc&) {
    app::print_error("out of memory");
  } catch (const std::exception& error) {
    app::print_error(error.what());
  }
  return app::exit_system_failed;
}
