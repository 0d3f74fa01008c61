#include "framework/dispatch/delivery.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>
#include <set>
#include <utility>

#include "foodweb/error.hpp"
#include "framework/output/file.hpp"
#include "framework/output/text/strings.hpp"

namespace foodweb {
namespace {

namespace fs = std::filesystem;

bool writes_to_file(const Arguments& arguments) { return arguments.text("output", "-") != "-"; }

std::string choose_format(const Arguments& arguments, const Names& formats) {
  static const std::map<std::string, std::string> by_extension{{".csv", "csv"},   {".json", "json"}, {".dot", "dot"},
                                                               {".gv", "dot"},    {".tex", "latex"}, {".svg", "svg"},
                                                               {".html", "html"}, {".r", "r"}};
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

}  // namespace

Delivery::Delivery(const Command& command, const Arguments& arguments, const Client& client, const Source* model)
    : is_stored_(!command.kind),
      arguments_(arguments),
      client_(client),
      plot_{arguments.has("log"), arguments.list("plot-terms"), arguments.list("plot-species"), arguments.text("title"),
            arguments.choice("error-bars", {"sd", "se"}) == "sd" ? PlotOptions::Bars::sd : PlotOptions::Bars::se},
      files_(arguments, model) {
  if (!command.formats.empty()) format_ = choose_format(arguments, command.formats);
}

void Delivery::write(const Result& result, std::ostream& out) const {
  if (result.kind == Result::Kind::text) {
    out << result.text;
    return;
  }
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
    client_.tell(
        {{Message::Level::warning, fmt::format("some runs failed, so {} is left as it was. The new results are in {}",
                                               kept.string(), file.string())}});
  }
  write_file(file, writer);
}

void Delivery::send(const Result& result) const {
  const bool failed = !is_stored_ && result.has_failure();
  try {
    if (!failed || result.has_numbers()) {
      const Writer writer = [&](std::ostream& out) { write(result, out); };
      // Whoever asks for a figure of a series or of a stored result does not want it on the terminal as well.
      const bool figure_is_enough = (is_stored_ || (result.series && client_.prints_to_terminal)) &&
                                    !arguments_.has("format") && (arguments_.has("plot") || arguments_.has("report"));
      if (writes_to_file(arguments_)) {
        save("output", failed, writer);
      } else if (arguments_.has("output") || !figure_is_enough) {
        client_.print(writer);
      }
      if (arguments_.has("plot")) save("plot", failed, [&](std::ostream& out) { write_svg(out, result, plot_); });
      if (arguments_.has("report"))
        save("report", failed, [&](std::ostream& out) { write_report(out, result, plot_); });
    }
  } catch (...) {
    client_.tell(result.messages);
    throw;
  }
  client_.tell(result.messages);
}

}  // namespace foodweb
