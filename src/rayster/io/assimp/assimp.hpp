// FBX and Collada, through Assimp.
//
// It gets the file's bytes and the name of one importer, and it runs in a helper process, since a
// damaged file can make it crash, spin or take all memory. Other runs never load it.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// In metres, with +Y up. An instance's id is 1 + its node's index, counted depth first. Cameras,
/// lights and animations are not read.
SceneData read_fbx(const Path& path, ImportContext& context);
SceneData read_collada(const Path& path, ImportContext& context);

}  // namespace rayster
