// Assimp refuses a whole file for one bad index of a normal. These copies of a file have only its
// positions and faces left in their meshes, so that Assimp can be asked again.
#pragma once

#include <optional>
#include <string>

namespace rayster {

/// Text or binary. Nothing if there is nothing to leave out.
std::optional<std::string> fbx_without_attributes(const std::string& bytes);

/// Nothing also if the text is no XML, or if the build has no XML library.
std::optional<std::string> collada_without_attributes(const std::string& text);

}  // namespace rayster
