// One line of text in a figure, which may have raised and lowered parts.
#pragma once

#include <string>
#include <vector>

namespace foodweb::output {

struct Font {
  double size = 12;
  bool bold = false;
  const char* colour = "#222222";
};

class Label {
 public:
  enum class Script { normal, raised, lowered };

  Label() = default;
  Label(const std::string& text, Script script = Script::normal);
  Label(const char* text) : Label(std::string(text)) {}

  friend Label operator+(Label left, const Label& right);
  [[nodiscard]] bool empty() const { return glyphs_.empty(); }

  /// In Helvetica, Arial and Liberation Sans, which share their widths. It errs on the wide side for other scripts.
  [[nodiscard]] double width(const Font& font) const;
  [[nodiscard]] double widest_word(const Font& font) const;
  /// Breaks at spaces where it can. What does not fit into `most_lines` gives way to an ellipsis.
  [[nodiscard]] std::vector<Label> wrap(double most_width, const Font& font, std::size_t most_lines) const;
  /// The content of a <text> element.
  [[nodiscard]] std::string markup(const Font& font) const;

 private:
  struct Glyph {
    char32_t character;
    Script script;
  };
  static double advance(Glyph glyph, const Font& font);

  std::vector<Glyph> glyphs_;
};

inline Label raised(const std::string& text) { return {text, Label::Script::raised}; }
inline Label lowered(const std::string& text) { return {text, Label::Script::lowered}; }

/// A printed number with a true minus sign.
std::string typeset(std::string number);

}  // namespace foodweb::output
