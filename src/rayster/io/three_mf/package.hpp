// A 3MF file as a container: a ZIP archive of parts, most of them XML.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <pugixml.hpp>

struct zip;

namespace rayster::three_mf {

/// Its InputErrors name the part, but not the file.
class Package {
 public:
  /// `bytes` must outlive it.
  explicit Package(std::string_view bytes);

  /// Names are absolute, as in /3D/3dmodel.model, in any letter case.
  bool has(const std::string& part) const;
  /// All that is read counts toward one limit.
  std::string read(const std::string& part);

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t allowance_;
};

class XmlPart {
 public:
  XmlPart(Package& package, const std::string& part);
  XmlPart(const XmlPart&) = delete;
  XmlPart& operator=(const XmlPart&) = delete;

  pugi::xml_node root() const { return document_.document_element(); }

 private:
  std::string text_;  // the document points into it
  pugi::xml_document document_;
};

// A file chooses the prefixes of its namespaces, so these go by the name after the colon.

std::string_view local_name(const char* name);
std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name);
/// The first, or a node that is null and has no children.
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
/// Empty if it is not there.
std::string_view attribute(pugi::xml_node node, std::string_view name);

/// NaN for a word that is no finite number.
std::vector<double> numbers_in(std::string_view text);
/// NaN if the attribute is missing, or is not one finite number.
double number_in(pugi::xml_node node, std::string_view name);

}  // namespace rayster::three_mf
