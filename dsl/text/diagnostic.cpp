#include "dsl/text/diagnostic.hpp"

#include <fmt/ranges.h>
#include <algorithm>
#include <tuple>

#include "dsl/text/limits.hpp"

namespace foodweb {

Diagnostic Diagnostic::hinting(const std::string& better) const {
  Diagnostic copy = *this;
  if (!better.empty()) copy.hint = better;
  return copy;
}

std::string Diagnostic::describe(const Source& source) const {
  return describe_at(source, span, kind->code.starts_with('W') ? "warning" : "error",
                     fmt::format("{} [{}]", message, kind->code), hint);
}

void Diagnostic::raise(const Source& source) const { throw InputError(describe(source)); }

std::uint32_t Report::add_text(const std::string& option, const std::string& text) {
  texts_.push_back({option, text});
  return first_outside_line + static_cast<std::uint32_t>(texts_.size() - 1);
}

void Report::add(const Diagnostic& diagnostic) {
  const auto repeats = [&](const Diagnostic& other) {
    return other.kind->code == diagnostic.kind->code && other.span.line == diagnostic.span.line &&
           other.span.column == diagnostic.span.column && (other.span.line != 0 || other.message == diagnostic.message);
  };
  if (!full() && std::ranges::none_of(diagnostics_, repeats)) diagnostics_.push_back(diagnostic);
}

void Report::add_finished(const std::string& message) {
  if (finished_.size() == limits::messages) return;
  if (std::ranges::find(finished_, message) == finished_.end()) finished_.push_back(message);
}

bool Report::has(const Wording& kind) const {
  return std::ranges::any_of(diagnostics_, [&](const Diagnostic& diagnostic) { return diagnostic.kind == &kind; });
}

bool Report::full() const { return diagnostics_.size() > limits::messages; }

std::vector<std::string> Report::messages() const {
  std::vector<Diagnostic> sorted(diagnostics_.begin(), diagnostics_.end() - (full() ? 1 : 0));
  std::ranges::sort(sorted, [](const Diagnostic& a, const Diagnostic& b) {
    return std::tie(a.span.line, a.span.column, a.kind->code, a.message) <
           std::tie(b.span.line, b.span.column, b.kind->code, b.message);
  });
  std::vector<std::string> texts;
  for (Diagnostic& diagnostic : sorted) {
    std::string place;
    if (!in_model(diagnostic.span)) {
      const Source& text = texts_[diagnostic.span.line - first_outside_line];
      place = show_place(text, {1, diagnostic.span.column, diagnostic.span.length}, text.name);
      diagnostic.span = {};
    }
    std::string text = diagnostic.describe(model_);
    texts.push_back(text.insert(std::min(text.find('\n'), text.size()), place));
  }
  texts.insert(texts.end(), finished_.begin(), finished_.end());
  if (full()) texts.back() += fmt::format("\nThere are more; these are the first {}.", limits::messages);
  return texts;
}

void Report::raise_any() const {
  if (!empty()) throw InputError(fmt::to_string(fmt::join(messages(), "\n")));
}

std::string show_list(const std::vector<std::string>& items, const std::string& last_joint) {
  constexpr std::size_t longest = 12;
  std::string text;
  for (std::size_t k = 0; k < items.size(); ++k) {
    if (k == longest) return fmt::format("{} and {} more", text, items.size() - k);
    text += (k == 0 ? "" : k + 1 == items.size() ? " " + last_joint + " " : ", ") + items[k];
  }
  return text;
}

std::string suggest(const std::string& word, const std::vector<std::string>& candidates, const std::string& plural) {
  if (std::string guess = did_you_mean(word, candidates); !guess.empty()) return guess;
  if (candidates.empty()) return "There are no " + plural + ".";
  if (candidates.size() == 1) return "There is only " + candidates.front() + ".";
  return "The " + plural + " are " + show_list(candidates) + ".";
}

}  // namespace foodweb
