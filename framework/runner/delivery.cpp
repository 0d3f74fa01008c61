#include "framework/runner/delivery.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <cstring>
#include <iostream>

#include "foodweb/error.hpp"
#include "foodweb/experiment.hpp"

namespace foodweb {
namespace {

namespace fs = std::filesystem;

std::string extension_of(const std::string& file) { return boost::to_lower_copy(fs::path(file).extension().string()); }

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
  const auto implied = by_extension.find(extension_of(arguments.text("output")));
  if (arguments.has("format") || implied == by_extension.end()) return arguments.choice("format", formats);
  if (std::ranges::count(formats, implied->second) != 0) return implied->second;
  const std::string advice = implied->second == "svg"    ? "; use --plot"
                             : implied->second == "html" ? "; use --report"
                                                         : "";
  throw Error(fmt::format("--output of `{}` cannot be a {} file{}", arguments.command, implied->first, advice));
}

void check_files(const Arguments& arguments) {
  std::map<fs::path, std::string> uses;
  std::error_code ignored;
  const auto claim = [&](const std::string& file, const std::string& use) {
    if (fs::exists(file, ignored) && !fs::is_regular_file(file, ignored)) return;
    const auto [other, is_new] = uses.try_emplace(fs::weakly_canonical(fs::absolute(file), ignored), use);
    if (!is_new) throw Error(fmt::format("{} would overwrite {}, which is {}", use, file, other->second));
  };
  claim(arguments.operand, "the command's input");
  if (arguments.has("design")) claim(arguments.text("design"), "the design");
  for (const std::string option : {"checkpoint", "output", "plot", "report"}) {
    if (!arguments.has(option)) continue;
    const std::string file = arguments.text(option);
    claim(file, "the file of --" + option);
    const fs::path folder = fs::absolute(file).parent_path();
    const auto refuse = [&](const std::string& reason) {
      return Error(fmt::format("--{} cannot write {}: {}", option, file, reason));
    };
    if (fs::is_directory(file, ignored)) throw refuse("it is a folder");
    if (!fs::is_directory(folder, ignored)) throw refuse("there is no folder " + folder.string());
    if (access(fs::exists(file, ignored) ? file.c_str() : folder.c_str(), W_OK) != 0)
      throw refuse(std::strerror(errno));
  }
  const std::string picture = extension_of(arguments.text("plot"));
  if (!picture.empty() && picture != ".svg")
    throw Error(fmt::format("--plot draws SVG, so its file cannot end in {}", picture));
}

bool has_numbers(const Result& result) {
  if (result.series) return !result.series->replicates.empty();
  return std::ranges::any_of(result.rows, [](const Row& row) { return row.replicates > 0; });
}

}  // namespace

Delivery::Delivery(const Arguments& arguments)
    : arguments_(arguments),
      format_(choose_format(arguments)),
      plot_{arguments.has("log"), arguments.list("plot-terms"), arguments.list("plot-species"), arguments.text("title"),
            arguments.choice("error-bars", {"sd", "se"}) == "sd" ? PlotOptions::Bars::sd : PlotOptions::Bars::se} {
  check_files(arguments);
}

void Delivery::send_text(const std::string& text) const {
  const Writer writer = [&](std::ostream& out) { out << text; };
  arguments_.has("output") ? save("output", false, writer) : write_standard_output(writer);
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
    const fs::path kept = file;
    file.replace_extension(".partial" + kept.extension().string());
    tell({Message::Level::warning, fmt::format("some runs failed, so {} is left as it was. The new results are in {}",
                                               kept.string(), file.string())});
  }
  write_file(file, writer);
}

int Delivery::send(const Result& result) const {
  const bool is_stored = arguments_.command == "plot";
  const bool failed = !is_stored && std::ranges::count(result.messages, Message::Level::error, &Message::level) != 0;
  const auto tell_all = [&] {
    for (const Message& message : result.messages) tell(message);
  };
  try {
    if (!failed || has_numbers(result)) {
      const Writer writer = [&](std::ostream& out) { write(result, out); };
      // Whoever asks for a figure of a series or of a stored result does not want it on the terminal as well.
      const bool figure_is_enough = (is_stored || (result.series && isatty(STDOUT_FILENO) != 0)) &&
                                    !arguments_.has("format") && (arguments_.has("plot") || arguments_.has("report"));
      if (arguments_.has("output")) {
        save("output", failed, writer);
      } else if (!figure_is_enough) {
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
  std::cerr << (names_its_level ? "" : level) + message.text + "\n";
}

void write_standard_output(const std::function<void(std::ostream&)>& writer) {
  errno = 0;
  writer(std::cout);
  if (!std::cout.flush() && errno != EPIPE)
    throw std::runtime_error(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

}  // namespace foodweb
