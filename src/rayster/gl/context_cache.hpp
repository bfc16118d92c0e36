// What a context keeps for all the scenes that it shows: compiled programs and scratch space.
#pragma once

#include <map>
#include <memory>
#include <typeindex>

#include "rayster/gl/program.hpp"

namespace rayster::gl {

/// One object of each type, made when it is first asked for.
class PartsByType {
 public:
  template <typename Part, typename... Args>
  Part& get(Args&... args) {
    std::shared_ptr<void>& part = parts_[typeid(Part)];
    if (!part) part = std::make_shared<Part>(args...);
    return *static_cast<Part*>(part.get());
  }
  void clear() { parts_.clear(); }

 private:
  std::map<std::type_index, std::shared_ptr<void>> parts_;
};

struct ContextCache {
  const Program& program(const std::vector<std::string>& stages, const Defines& defines) {
    return programs.try_emplace({stages, defines}, stages, defines).first->second;
  }

  std::map<std::pair<std::vector<std::string>, Defines>, Program> programs;
  PartsByType scratch;  ///< holds nothing from one step of work to the next
};

/// That of this thread's HeadlessContext.
ContextCache& context_cache();

}  // namespace rayster::gl
