#pragma once

#include <string>

#include "rayster/io/text/json.hpp"

namespace rayster {

/// The values of an XML file that cv::FileStorage wrote, as its JSON would have them. A number that
/// is not finite becomes null. Throws InputError.
Json parse_opencv_xml(const std::string& text, const std::string& file);

}  // namespace rayster
