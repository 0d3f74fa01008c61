#include "framework/runner/delivery.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <cstring>
#include <iostream>
#include <set>
#include <sstream>

#include "dsl/load.hpp"
#include "foodweb/error.hpp"
#include "foodweb/experiment.hpp"
#include "framework/experiments/names.hpp"

namespace foodweb {
namespace {

namespace fs = std::filesystem;

/// Empty if the name does not end in a type of file, as "rho_0.5" and "tmp.k3Fq81xZpa" do not.
std::string extension_of(const std::string& file) {
  constexpr std::size_t longest = 8;
  std::string extension = boost::to_lower_copy(fs::path(file).extension().string());
  const bool is_type =
      extension.size() > 1 && extension.size() <= longest && extension[1] >= 'a' && extension[1] <= 'z';
  return is_type ? extension : "";
}

bool writes_to_file(const Arguments& arguments) { return arguments.text("output", "-") != "-"; }

/// One spelling for each file.
fs::path identity_of_file(const fs::path& file) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(file, ignored), ignored);
}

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
                            arguments.command, join_words(formats),
                            formats.size() > 1 ? ", or choose with --format" : ""));
  }
  if (std::ranges::count(formats, implied->second) != 0) return implied->second;
  const std::string advice = implied->second == "svg"    ? "; use --plot"
                             : implied->second == "html" ? "; use --report"
                                                         : "";
  throw Error(fmt::format("--output of `{}` cannot be a {} file{}", arguments.command, implied->first, advice));
}

/// Each file that the command reads, with what it is.
std::map<fs::path, std::string> inputs_of(const Arguments& arguments, const Source* model) {
  std::map<fs::path, std::string> uses{
      {identity_of_file(model != nullptr ? model->name : arguments.operand), "the command's input"}};
  if (arguments.has("design")) uses.emplace(identity_of_file(arguments.text("design")), "the design");
  for (const std::string& plugin : arguments.all("plugin")) uses.emplace(identity_of_file(plugin), "a plugin");
  if (model == nullptr) return uses;
  for (const fs::path& file : data_files(*model)) uses.emplace(identity_of_file(file), "a data file of the model");
  return uses;
}

/// Adds the files to be written to `uses`.
void check_files(const Arguments& arguments, std::map<fs::path, std::string>& uses) {
  std::error_code ignored;
  const auto claim = [&](const std::string& file, const std::string& use) {
    if (fs::exists(file, ignored) && !fs::is_regular_file(file, ignored)) return;
    const auto [other, is_new] = uses.try_emplace(identity_of_file(file), use);
    if (!is_new) throw Error(fmt::format("{} would overwrite {}, which is {}", use, file, other->second));
  };
  for (const std::string option : {"checkpoint", "output", "plot", "report"}) {
    if (!arguments.has(option)) continue;
    const std::string file = arguments.text(option);
    if (file == "-" && option == "output") continue;
    if (file == "-") throw Error(fmt::format("--{} needs a file; only --output takes '-' for standard output", option));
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
  const std::string page = extension_of(arguments.text("report"));
  if (!page.empty() && page != ".html" && page != ".htm")
    throw Error(fmt::format("--report writes HTML, so its file cannot end in {}", page));
}

/// What messages share when they differ only in names and numbers.
std::string gist_of(const std::string& text) {
  std::string gist;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (std::ranges::all_of(word, [](char c) { return c >= 'a' && c <= 'z'; })) gist += word + ' ';
  }
  return gist;
}

/// Leaves a screenful of one level's messages, and a count of the rest. Repeats of a kind are the first to go.
void thin_out(std::vector<Message>& messages, Message::Level level, const std::string& noun) {
  constexpr std::size_t most_shown = 12;
  std::map<std::string, std::size_t> repeats;
  std::vector<std::pair<std::size_t, std::size_t>> ranked;  // how many of its kind came before, and its position
  for (std::size_t k = 0; k < messages.size(); ++k) {
    if (messages[k].level == level) ranked.emplace_back(repeats[gist_of(messages[k].text)]++, k);
  }
  // The count takes a line too.
  if (ranked.size() <= most_shown + 1) return;
  const std::size_t last = ranked.back().second;
  std::ranges::sort(ranked);
  for (std::size_t k = most_shown; k < ranked.size(); ++k) messages[ranked[k].second].text.clear();
  messages.insert(messages.begin() + static_cast<std::ptrdiff_t>(last) + 1,
                  {level, fmt::format("{} more {} are not shown. --format json and --report hold them all",
                                      ranked.size() - most_shown, noun)});
  std::erase_if(messages, [](const Message& message) { return message.text.empty(); });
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
      files_(inputs_of(arguments, model)) {
  check_files(arguments, files_);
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
    const fs::path kept = file;
    for (std::string mark = ".partial"; files_.contains(identity_of_file(file)); mark += ".partial")
      file = fs::path(kept).replace_extension(mark + kept.extension().string());
    tell({Message::Level::warning, fmt::format("some runs failed, so {} is left as it was. The new results are in {}",
                                               kept.string(), file.string())});
  }
  write_file(file, writer);
}

int Delivery::send(const Result& result) const {
  const bool is_stored = arguments_.command == "plot";
  const bool failed = !is_stored && std::ranges::count(result.messages, Message::Level::error, &Message::level) != 0;
  const auto tell_all = [&] {
    std::vector<Message> messages = result.messages;
    thin_out(messages, Message::Level::note, "notes");
    thin_out(messages, Message::Level::warning, "warnings");
    for (const Message& message : messages) tell(message);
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
  std::cerr << (names_its_level ? "" : level) + message.text + "\n";
}

void write_standard_output(const std::function<void(std::ostream&)>& writer) {
  errno = 0;
  writer(std::cout);
  if (!std::cout.flush() && errno != EPIPE)
    throw std::runtime_error(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

}  // namespace foodweb
