#pragma once

#include <map>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "clients/display/view/canvas.h"

namespace mirrorlab::display {

/// Turns UTF-8 into lines, in the first font that has all its characters.
class Typesetter {
 public:
  struct Request {
    std::string text;
    int size_px = 0;  ///< Reduced until the text fits. What overflows even at the smallest size ends in an ellipsis.
    int width_px = 0;
    int height_px = 0;
    bool centred = true;  ///< Otherwise the lines begin at the side that the text is read from.
    bool operator<(const Request& other) const {
      return std::tie(size_px, width_px, height_px, centred, text) <
             std::tie(other.size_px, other.width_px, other.height_px, other.centred, other.text);
    }
  };

  /// @throws std::runtime_error if there is no usable font.
  Typesetter();
  Typesetter(const Typesetter&) = delete;
  ~Typesetter();

  /// A recent request gives the same mask again, at no cost. Empty text gives a mask of no size.
  std::shared_ptr<const Mask> Set(const Request& request);

 private:
  class Font;
  Font& FontFor(const std::string& text);

  std::vector<std::unique_ptr<Font>> fonts_;
  std::map<Request, std::shared_ptr<const Mask>> recent_, older_;
  bool warned_ = false;
};

}  // namespace mirrorlab::display
