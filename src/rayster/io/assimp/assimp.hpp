// FBX and Collada, through Assimp.
//
// The library is loaded only when such a file is opened, so that other runs start sooner. It gets
// the file's bytes and the name of one importer, and it runs in a child process, since a damaged
// file can make it crash, spin or take all memory.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// In metres, with +Y up. An instance's id is 1 + its node's index, counted depth first. Cameras,
/// lights and animations are not read.
SceneData read_fbx(const Path& path, ImportContext& context);
SceneData read_collada(const Path& path, ImportContext& context);

}  // namespace rayster
