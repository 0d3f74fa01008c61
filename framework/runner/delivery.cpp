#include "framework/runner/delivery.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <ostream>
#include <set>
#include <utility>

#include "foodweb/error.hpp"
#include "foodweb/experiment.hpp"
#include "framework/names/names.hpp"
#include "framework/output/file.hpp"
#include "framework/output/text/strings.hpp"
#include "framework/runner/screenful.hpp"

namespace foodweb {
namespace {

namespace fs = std::filesystem;

bool writes_to_file(const Arguments& arguments) { return arguments.text("output", "-") != "-"; }

/// The default comes first.
Names formats_of(const std::string& command) {
  if (command == "check") return {"text"};
  if (command == "equations") return {"text", "latex"};
  if (command == "graph") return {"table", "dot", "json"};
  if (command == "simulate") return {"csv", "table", "json"};
  if (command == "assemble") return {"table", "csv", "json", "dot"};
  if (command == "plot") return {"svg", "table", "csv", "json", "dot"};
  return {"table", "csv", "json"};
}

std::string choose_format(const Arguments& arguments) {
  static const std::map<std::string, std::string> by_extension{{".csv", "csv"},  {".json", "json"}, {".dot", "dot"},
                                                               {".gv", "dot"},   {".tex", "latex"}, {".svg", "svg"},
                                                               {".html", "html"}};
  const Names formats = formats_of(arguments.command);
  static const std::set<std::string> any_text{"", ".txt", ".out", ".log", ".dat", ".tmp"};
  const std::string extension = extension_of(arguments.text("output"));
  if (arguments.has("format") || any_text.contains(extension)) return arguments.choice("format", formats);
  const auto implied = by_extension.find(extension);
  if (implied == by_extension.end()) {
    throw Error(fmt::format("foodweb writes no {} files. `{}` writes {}. Give --output another name{}", extension,
                            arguments.command, output::in_words(formats),
                            formats.size() > 1 ? ", or choose with --format" : ""));
  }
  if (std::ranges::count(formats, implied->second) != 0) return implied->second;
  const std::string advice = implied->second == "svg"    ? "; use --plot"
                             : implied->second == "html" ? "; use --report"
                                                         : "";
  throw Error(fmt::format("--output of `{}` cannot be a {} file{}", arguments.command, implied->first, advice));
}

bool has_numbers(const Result& result) {
  if (result.series) return !result.series->replicates.empty();
  return std::ranges::any_of(result.rows, [](const Row& row) { return row.replicates > 0; });
}

}  // namespace

Delivery::Delivery(const Arguments& arguments, const Source* model)
    : arguments_(arguments),
      plot_{arguments.has("log"), arguments.list("plot-terms"), arguments.list("plot-species"), arguments.text("title"),
            arguments.choice("error-bars", {"sd", "se"}) == "sd" ? PlotOptions::Bars::sd : PlotOptions::Bars::se},
      files_(arguments, model) {
  format_ = choose_format(arguments);
}

void Delivery::send_text(const std::string& text) const {
  const Writer writer = [&](std::ostream& out) { out << text; };
  writes_to_file(arguments_) ? save("output", false, writer) : write_standard_output(writer);
}

void Delivery::write(const Result& result, std::ostream& out) const {
  if (format_ == "table") write_table(out, result);
  if (format_ == "csv") write_csv(out, result);
  if (format_ == "json") write_json(out, result);
  if (format_ == "dot") write_dot(out, result);
  if (format_ == "svg") write_svg(out, result, plot_);
}

void Delivery::save(const std::string& option, bool is_incomplete, const Writer& writer) const {
  fs::path file = arguments_.text(option);
  std::error_code ignored;
  if (is_incomplete && fs::is_regular_file(file, ignored) && fs::file_size(file, ignored) > 0) {
    const fs::path kept = std::exchange(file, files_.name_for_partial(file));
    tell({Message::Level::warning, fmt::format("some runs failed, so {} is left as it was. The new results are in {}",
                                               kept.string(), file.string())});
  }
  write_file(file, writer);
}

int Delivery::send(const Result& result) const {
  const bool is_stored = arguments_.command == "plot";
  const bool failed = !is_stored && std::ranges::count(result.messages, Message::Level::error, &Message::level) != 0;
  const auto tell_all = [&] {
    for (const Message& message : screenful(result.messages)) tell(message);
  };
  try {
    if (!failed || has_numbers(result)) {
      const Writer writer = [&](std::ostream& out) { write(result, out); };
      // Whoever asks for a figure of a series or of a stored result does not want it on the terminal as well.
      const bool figure_is_enough = (is_stored || (result.series && isatty(STDOUT_FILENO) != 0)) &&
                                    !arguments_.has("format") && (arguments_.has("plot") || arguments_.has("report"));
      if (writes_to_file(arguments_)) {
        save("output", failed, writer);
      } else if (arguments_.has("output") || !figure_is_enough) {
        write_standard_output(writer);
      }
      if (arguments_.has("plot")) save("plot", failed, [&](std::ostream& out) { write_svg(out, result, plot_); });
      if (arguments_.has("report"))
        save("report", failed, [&](std::ostream& out) { write_report(out, result, plot_); });
    }
  } catch (...) {
    tell_all();
    throw;
  }
  tell_all();
  return failed ? 1 : 0;
}

void Delivery::tell(const Message& message) const {
  if (message.level == Message::Level::note && arguments_.has("quiet")) return;
  const std::string level = message.level == Message::Level::note      ? "note: "
                            : message.level == Message::Level::warning ? "warning: "
                                                                       : "error: ";
  const std::string first_line = message.text.substr(0, message.text.find('\n'));
  const bool names_its_level = first_line.starts_with(level) || first_line.find(": " + level) != std::string::npos;
  write_standard_error((names_its_level ? "" : level) + message.text + "\n");
}

}  // namespace foodweb
