// Textures for a scene whose outputs are not known when it is loaded. Their files are read at once,
// and decoded when an output first needs them.
#pragma once

#include "rayster/io/import.hpp"

namespace rayster {

/// False for a PNG, JPEG or WebP that lacks its end, so that its reader learns of the damage and
/// can fall back on vertex colours. False too for the formats that take no time to decode.
bool can_be_deferred(std::string_view bytes);

/// What stands in SceneData::images for an image that is deferred.
Image<Rgba8> stand_in_image();

/// Throws InputError if it is damaged.
Image<Rgba8> decode_deferred(const DeferredImage& file);

/// Decodes the deferred images that `needs` covers. The materials lose a damaged one, with a
/// warning.
void decode_deferred(SceneData& scene, ImageNeeds needs, const Warn& warn);

}  // namespace rayster
