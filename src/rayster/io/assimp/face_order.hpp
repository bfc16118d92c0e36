// Assimp splits an FBX mesh by material, which loses the order of its faces. A second import, of a
// copy whose faces have no materials, shows how to put it together again.
#pragma once

#include "rayster/io/assimp/raw_model.hpp"

namespace rayster {

/// Sets RawNode::face_order: for each face of the file in turn, which of the node's meshes has it.
/// It stays empty where the two imports do not tally.
void find_face_orders(RawModel& model, const RawModel& unsplit);

/// Gives the first mesh of each such node all of its faces in that order, and empties the others.
void join_split_meshes(RawModel& model);

}  // namespace rayster
