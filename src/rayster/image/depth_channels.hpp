// The one number that the channels of a pixel stand for.
#pragma once

#include "rayster/image/samples.hpp"

namespace rayster {

using ChannelAt = std::function<double(int x, int y, int channel)>;

/// The first channel, if the second and third are equal to it or the same everywhere. Else 3 or 4
/// channels of bytes are one number that was packed into them, in the way that gives the smoothest
/// image. Throws InputError for other colours.
ScalarImage depth_from_channels(glm::ivec2 size, int channels, NumberType type,
                                const std::string& name, const ChannelAt& channel_at);

}  // namespace rayster
