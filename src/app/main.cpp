#include <new>

#include "console.hpp"
#include "flags.hpp"
#include "rayster/base/error.hpp"

int main(int argc, char** argv) {
  using namespace rayster;
  try {
    const int status = app::run_command_line(argc, argv);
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
