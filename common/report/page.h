#pragma once

#include <string>
#include <vector>

#include "common/report/figure.h"

namespace mirrorlab::report {

/// In a cell of a table.
inline constexpr const char* kNoValue = "–";

/// An HTML page that needs no other file and runs no script. It escapes all the text that it is given.
class Page {
 public:
  explicit Page(const std::string& title);

  void Heading(const std::string& text);
  void Paragraph(const std::string& text);
  /// Something that the reader must not miss.
  void Notice(const std::string& text);

  using Rows = std::vector<std::vector<std::string>>;
  /// `headings` may be empty.
  void Table(const std::vector<std::string>& headings, const Rows& rows);
  void Figures(const std::vector<Figure>& figures);

  [[nodiscard]] std::string Html() const;

 private:
  std::string title_;
  std::string body_;
};

}  // namespace mirrorlab::report
