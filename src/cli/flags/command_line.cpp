// The only file that knows CLI11.
#include "cli/flags/command_line.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include "rayster/base/error.hpp"
#include "rayster/io/text/json.hpp"
#include "rayster/io/text/text.hpp"

namespace rayster::cli {

void Command::add_argument(const std::string& name, bool required, const std::string& help,
                           Path& path) {
  app_.add_option_function<std::string>(
          name, [&](const std::string& text) { path = text; }, help)
      ->type_name("")
      ->required(required);
}

void Command::add_switch(const std::string& flag, const std::string& help, bool& value,
                         bool set_to) {
  app_.add_flag_callback(
      flag, [&value, set_to] { value = set_to; }, help);
}

void Command::add_text(const std::string& flag, const std::string& type, const std::string& help,
                       const Store& store) {
  app_.add_option_function<std::string>(flag, store, help)
      ->type_name(type)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

void Command::add_path(const std::string& flag, const std::string& help, Path& path) {
  add_text(flag, "FILE", help, [=, &path](const std::string& text) {
    if (text.empty()) throw input_error("{}: the file's name is empty", flag);
    path = text;
  });
}

void Command::set_footer(const std::string& text) {
  app_.footer(text);
}

double Command::number_in(const std::string& flag, const std::string& text, double low, double high,
                          bool whole) {
  const double number = parse_number(text).value_or(NAN);
  if (!(number >= low && number <= high) || (whole && number != std::floor(number))) {
    throw input_error("{}: expected a {}number from {} to {}, not \"{}\"", flag,
                      whole ? "whole " : "", low, high, text);
  }
  return number;
}

void Command::add_index(const std::string& flag, const std::string& help,
                        const std::vector<std::string>& names, std::size_t initial,
                        const std::function<void(std::size_t)>& store) {
  const std::string all = fmt::format("{}", fmt::join(names, "|"));
  add_text(flag, all, fmt::format("{} (default: {})", help, names[initial]),
           [=](const std::string& text) {
             const auto found = std::ranges::find(names, text);
             if (found == names.end()) {
               throw input_error("{}: expected {}, not \"{}\"", flag, all, text);
             }
             store(found - names.begin());
           });
}

CommandLine::CommandLine()
    : app_(std::make_unique<CLI::App>(
          "A ray tracer whose rays come from the rasterizer's own camera.", "rayster")) {
  app_->set_version_flag("--version", "rayster " RAYSTER_VERSION);
  app_->require_subcommand(0, 1);
  // Newer versions of CLI11 would reflow the examples.
  [](auto& formatter) {
    if constexpr (requires { formatter.enable_footer_formatting(false); }) {
      formatter.enable_footer_formatting(false);
    }
  }(*app_->get_formatter());
  app_->footer("`rayster COMMAND --help` lists a command's flags, with examples.");
}

CommandLine::~CommandLine() = default;

Command CommandLine::add_command(const std::string& name, const std::string& help,
                                 const std::function<int()>& execute) {
  return Command(
      *app_->add_subcommand(name, help)->callback([this, execute] { chosen_ = execute; }));
}

int CommandLine::run(int argc, char** argv) {
  try {
    app_->parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app_->exit(request);
  } catch (const CLI::ParseError& error) {
    if (argc > 1 && argv[1][0] != '-' && app_->get_subcommands().empty()) {
      if (std::string_view(argv[1]).find('.') != std::string_view::npos) {
        throw input_error("name a command before the file, as in: rayster render {}", argv[1]);
      }
      std::vector<std::string_view> names;
      for (const CLI::App* command : app_->get_subcommands({}))
        names.push_back(command->get_name());
      throw input_error("unknown command \"{}\"; {}", argv[1], suggestion(argv[1], names));
    }
    throw input_error("{}; see rayster --help", error.what());
  }
  if (!chosen_) throw input_error("name a command; see rayster --help");
  return chosen_();
}

}  // namespace rayster::cli
