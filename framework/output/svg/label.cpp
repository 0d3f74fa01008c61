#include "framework/output/svg/label.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "dsl/text/decode.hpp"
#include "framework/output/text/strings.hpp"

namespace foodweb::output {
namespace {

constexpr double script_scale = 0.75;

// Helvetica's advances from ' ' to '~', in thousandths of the font size.
constexpr std::array<short, 95> ascii_advances = {
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333,  278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667,  611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278,  556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500,  500, 334, 260, 334, 584};

double em_width(char32_t character) {
  if (character <= '~') return ascii_advances.at(character - ' ') / 1000.0;
  if (character == U'−' || character == U'×' || character == U'±') return 0.584;
  if (display_width(character) != 1) return 0.55 * static_cast<double>(display_width(character));
  return character < 0x500 ? 0.78 : 1;
}

double drop(Label::Script script, const Font& font) {
  return font.size * (script == Label::Script::raised ? -0.36 : script == Label::Script::lowered ? 0.2 : 0);
}

}  // namespace

Label::Label(const std::string& text, Script script) {
  for (const char32_t character : to_characters(printable(text))) glyphs_.push_back({character, script});
}

Label operator+(Label left, const Label& right) {
  left.glyphs_.insert(left.glyphs_.end(), right.glyphs_.begin(), right.glyphs_.end());
  return left;
}

double Label::advance(Glyph glyph, const Font& font) {
  const double boldness = font.bold ? 0.05 : 0;
  return (em_width(glyph.character) + boldness) * font.size * (glyph.script == Script::normal ? 1 : script_scale);
}

double Label::width(const Font& font) const {
  double total = 0;
  for (const Glyph glyph : glyphs_) total += advance(glyph, font);
  return total;
}

double Label::widest_word(const Font& font) const {
  double widest = 0;
  double word = 0;
  for (const Glyph glyph : glyphs_) {
    word = glyph.character == ' ' ? 0 : word + advance(glyph, font);
    widest = std::max(widest, word);
  }
  return widest;
}

std::vector<Label> Label::wrap(double most_width, const Font& font, std::size_t most_lines) const {
  std::vector<Label> lines;
  for (auto start = glyphs_.begin(); start != glyphs_.end();) {
    auto end = start + 1;
    auto gap = start;
    for (double used = advance(*start, font); end != glyphs_.end(); ++end) {
      if (end->character == ' ') gap = end;
      used += advance(*end, font);
      if (used > most_width + 1e-6) break;
    }
    const bool cut = end != glyphs_.end() && lines.size() + 1 == most_lines;
    if (end != glyphs_.end() && gap != start && !cut) end = gap;
    lines.emplace_back().glyphs_.assign(start, end);
    if (cut) {
      Label& last = lines.back();
      while (!last.empty() && (last + "…").width(font) > most_width) last.glyphs_.pop_back();
      last = last + "…";
      break;
    }
    for (start = end; start != glyphs_.end() && start->character == ' ';) ++start;
  }
  return lines;
}

// `dy` is used because not every editor knows `baseline-shift`.
std::string Label::markup(const Font& font) const {
  std::string content;
  Script previous = Script::normal;
  for (auto glyph = glyphs_.begin(); glyph != glyphs_.end();) {
    const Script script = glyph->script;
    std::u32string run;
    for (; glyph != glyphs_.end() && glyph->script == script; ++glyph) run += glyph->character;
    // Some renderers drop an ordinary space at the start of a <tspan>.
    if (script != previous && run.front() == U' ') run.front() = U'\u00a0';
    const std::string text = escape_xml(to_utf8(run));
    content += script == previous ? text
                                  : fmt::format(R"(<tspan dy="{:.2f}" font-size="{:g}">{}</tspan>)",
                                                drop(script, font) - drop(previous, font),
                                                font.size * (script == Script::normal ? 1 : script_scale), text);
    previous = script;
  }
  return content;
}

std::string typeset(std::string number) {
  if (number.starts_with('-')) number.replace(0, 1, "−");
  return number;
}

}  // namespace foodweb::output
