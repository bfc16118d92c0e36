#include "rayster/gl/shader_source.hpp"

#include <algorithm>

#include "rayster/base/error.hpp"

namespace rayster::gl {

namespace {

void append_shader(const std::string& name, const Defines& defines, const ShaderFiles& files,
                   ShaderSource& source) {
  if (std::ranges::find(source.files, name) != source.files.end()) return;
  const auto file = files.find(name);
  if (file == files.end()) throw system_error("there is no shader file named {}", name);
  const std::size_t number = source.files.size();
  source.files.push_back(name);
  if (number > 0) source.text += fmt::format("#line 1 {}\n", number);

  std::string_view rest = file->second;
  for (int next_line = 2; !rest.empty(); ++next_line) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    constexpr std::string_view include = "#include \"";
    if (line.starts_with(include)) {
      const std::string_view quoted = line.substr(include.size());
      append_shader(std::string(quoted.substr(0, quoted.find('"'))), defines, files, source);
    } else if (line.starts_with("#version")) {
      source.text += fmt::format("{}\n", line);
      for (const auto& [key, value] : defines) {
        source.text += fmt::format("#define {} {}\n", key, value);
      }
    } else if (!line.starts_with("#extension GL_GOOGLE_include_directive")) {  // for glslang only
      source.text.append(line) += '\n';
      continue;
    }
    source.text += fmt::format("#line {} {}\n", next_line, number);
  }
}

}  // namespace

ShaderSource assemble(const std::string& name, const Defines& defines, const ShaderFiles& files) {
  ShaderSource source;
  append_shader(name, defines, files, source);
  return source;
}

}  // namespace rayster::gl
