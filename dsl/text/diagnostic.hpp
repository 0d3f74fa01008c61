// Errors and warnings about a model, and the report that gathers them.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "dsl/text/source.hpp"
#include "dsl/text/vector_of.hpp"
#include "dsl/text/wording.hpp"

namespace foodweb {

/// One error or warning at one place. The front end throws these, and gathers them in a Report.
struct Diagnostic {
  Diagnostic(const Wording& wording, Span place, const auto&... details)
      : kind(&wording),
        span(place),
        message(fmt::vformat(wording.message, fmt::make_format_args(details...))),
        hint(fmt::vformat(wording.hint, fmt::make_format_args(details...))) {}

  /// With this hint in place of the usual one, unless it is empty.
  [[nodiscard]] Diagnostic hinting(const std::string& better) const;
  [[nodiscard]] std::string describe(const Source& source) const;
  /// Throws it alone, as an InputError.
  [[noreturn]] void raise(const Source& source) const;

  const Wording* kind;
  Span span;
  std::string message;
  std::string hint;
};

/// The errors in a model and in the texts that come with it from the command line.
class Report {
 public:
  explicit Report(const Source& model) : model_(model) {}

  /// Takes in a text from the command line, and gives the line number that spans in it must carry.
  std::uint32_t add_text(const std::string& option, const std::string& text);
  [[nodiscard]] static bool in_model(Span span) { return span.line < first_outside_line; }

  /// Keeps only the first of a kind at one place, as a loop repeats its errors.
  void add(const Diagnostic& diagnostic);
  void add(const Wording& wording, Span span, const auto&... details) { add(Diagnostic(wording, span, details...)); }
  /// An error in another file, as InputError gives it.
  void add_finished(const std::string& message);
  [[nodiscard]] bool empty() const { return diagnostics_.empty() && finished_.empty(); }
  [[nodiscard]] bool has(const Wording& kind) const;
  /// Whether there are more than will be shown.
  [[nodiscard]] bool full() const;
  /// In the order of the file.
  [[nodiscard]] std::vector<std::string> messages() const;
  /// Throws InputError if there is any error.
  void raise_any() const;

 private:
  static constexpr std::uint32_t first_outside_line = 1U << 30U;
  const Source& model_;
  std::vector<Source> texts_;
  std::vector<Diagnostic> diagnostics_;
  std::vector<std::string> finished_;
};

/// The two lines under a message: the user's own after `margin`, and the caret.
std::string show_place(const Source& source, Span span, const std::string& margin);

/// "a, b and c", cut short if it is long.
std::string show_list(const std::vector<std::string>& items, const std::string& last_joint = "and");

/// The likeliest candidate, or else all of them: "The `plural` are a, b and c."
std::string suggest(const std::string& word, const std::vector<std::string>& candidates, const std::string& plural);

}  // namespace foodweb
