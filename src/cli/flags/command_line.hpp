// Commands and their flags. A flag stores its value, or throws an InputError that names the flag.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include "rayster/base/files.hpp"

namespace CLI {
class App;
}

namespace rayster::cli {

class Command {
 public:
  using Store = std::function<void(const std::string&)>;

  explicit Command(CLI::App& app) : app_(app) {}

  void add_argument(const std::string& name, bool required, const std::string& help, Path& path);
  void add_switch(const std::string& flag, const std::string& help, bool& value,
                  bool set_to = true);
  /// `type` stands for the value in the help, as in WxH.
  void add_text(const std::string& flag, const std::string& type, const std::string& help,
                const Store& store);
  void add_path(const std::string& flag, const std::string& help, Path& path);

  /// `names` are in the enum's order. The help gains the default.
  template <typename Enum>
  void add_choice(const std::string& flag, const std::string& help, Enum& value,
                  const std::vector<std::string>& names) {
    add_index(flag, help, names, static_cast<std::size_t>(value),
              [&value](std::size_t index) { value = static_cast<Enum>(index); });
  }

  /// `value` is a Number or an optional one.
  template <typename Number, typename Target>
  void add_number(const std::string& flag, const std::string& type, const std::string& help,
                  Target& value, Number low, Number high) {
    add_text(flag, type, help, [=, &value](const std::string& text) {
      value = static_cast<Number>(number_in(flag, text, low, high, std::is_integral_v<Number>));
    });
  }

  /// The end of the help: examples.
  void set_footer(const std::string& text);

  static double number_in(const std::string& flag, const std::string& text, double low, double high,
                          bool whole);

 private:
  void add_index(const std::string& flag, const std::string& help,
                 const std::vector<std::string>& names, std::size_t initial,
                 const std::function<void(std::size_t)>& store);

  CLI::App& app_;
};

class CommandLine {
 public:
  CommandLine();
  ~CommandLine();

  /// `declare` ties flags to the options, and `execute` returns the exit status.
  template <typename Options>
  void add(const std::string& name, const std::string& help, void (*declare)(Command&, Options&),
           int (*execute)(const Options&)) {
    const auto options = std::make_shared<Options>();
    Command command = add_command(name, help, [=] { return execute(*options); });
    declare(command, *options);
  }

  /// Reads the flags and runs their command. Returns the exit status.
  int run(int argc, char** argv);

 private:
  Command add_command(const std::string& name, const std::string& help,
                      const std::function<int()>& execute);

  std::unique_ptr<CLI::App> app_;
  std::function<int()> chosen_;
};

}  // namespace rayster::cli
