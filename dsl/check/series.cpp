#include <algorithm>
#include <filesystem>

#include "dsl/check/statements.hpp"
#include "dsl/text/csv.hpp"

namespace foodweb::check {
namespace {

namespace fs = std::filesystem;

std::vector<const Node*> arguments_of_series(const Node& call) {
  return match_arguments(call, {"series", {"file", "column", "mode", "time"}, {true, true}});
}

fs::path written_path(const Node& file) {
  std::string written = file.text;
  std::replace(written.begin(), written.end(), '\\', '/');
  return written;
}

class SeriesReader {
 public:
  explicit SeriesReader(Context& context)
      : context_(context), folder_(fs::path(context.web.source.name).parent_path()) {}

  Series read(const Item& item) {
    const Node& call = *item.statement->call;
    const auto given = arguments_of_series(call);
    const Node& file = *given[0];
    const Node* time = given[3];
    Series series;
    series.mode = given[2] != nullptr ? mode_of(*given[2])
                  : time != nullptr   ? Series::Mode::linear
                                      : Series::Mode::cycle;
    if ((series.mode == Series::Mode::linear) != (time != nullptr))
      throw Mistake(say::series_time, time != nullptr ? time->span : call.span);
    if (file.kind != Node::Kind::text) throw Mistake(say::needs_text, file.span, "the name of a file");
    const Table& table = table_for(file);
    series.file = table.spelling;
    series.column = column_of(*given[1], item.scope, table.csv);
    series.values = in_data_file([&] { return table.csv.numbers(series.column); });
    if (time != nullptr)
      series.times = in_data_file([&] { return table.csv.rising_numbers(column_of(*time, item.scope, table.csv)); });
    context_.spend(series.values.size() + series.times.size(), call.span);
    return series;
  }

 private:
  struct Table {
    std::string spelling;
    Csv csv;
  };

  /// A mistake in a table has its place there, not in the model.
  template <class Read>
  auto in_data_file(const Read& read) -> decltype(read()) {
    try {
      return read();
    } catch (const InputError& error) {
      context_.report.add_finished(error.what());
      context_.spend(1000 * Draft::cost_of_failure, {});
      throw Failed{};
    }
  }

  static Series::Mode mode_of(const Node& node) {
    const std::vector<std::string> modes{"cycle", "resample", "linear"};  // in the order of Series::Mode
    if (node.kind != Node::Kind::text && node.kind != Node::Kind::name)
      throw Mistake(say::needs_text, node.span, "the mode");
    const auto found = std::find(modes.begin(), modes.end(), node.text);
    if (found != modes.end()) return static_cast<Series::Mode>(found - modes.begin());
    throw Mistake(say::unknown_word, node.span, node.text, "a mode of a series")
        .hinting(suggest(node.text, modes, "modes"));
  }

  /// By name, or by position so that a loop can read several.
  std::string column_of(const Node& node, const Scope& scope, const Csv& csv) {
    const std::vector<std::string> columns = csv.columns();
    context_.spend(columns.size(), node.span);
    if (node.kind == Node::Kind::text) {
      if (csv.has_column(node.text)) return node.text;
      throw Mistake(say::unknown_column, node.span, csv.name(), node.text)
          .hinting(suggest(node.text, columns, "columns"));
    }
    // A bare name could be meant as a header or as a parameter.
    if (node.kind == Node::Kind::name && find_bound(scope, node.text) == nullptr)
      throw Mistake(say::needs_text, node.span, "the name of a column");
    const auto position = static_cast<std::size_t>(as_index(context_, evaluate(context_, node, scope), node.span));
    if (position <= columns.size()) return columns[position - 1];
    throw Mistake(say::index_too_high, node.span, position, fmt::format("a table of {} columns", columns.size()));
  }

  const Table& table_for(const Node& file) {
    const fs::path written = written_path(file);
    const fs::path path = folder_ / written;
    std::error_code error;
    const fs::path identity = fs::canonical(path, error);
    if (error || !fs::is_regular_file(identity, error)) {
      throw Mistake(say::unreadable_file, file.span, path.string(), error ? error.message() : "it is not a file")
          .hinting("The path is taken from the folder that the model is in.");
    }
    const auto entry = tables_.try_emplace(identity);
    if (entry.second)
      entry.first->second =
          Table{written.lexically_normal().string(), in_data_file([&] { return Csv(read_source(path)); })};
    if (!entry.first->second) throw Failed{};
    return *entry.first->second;
  }

  Context& context_;
  fs::path folder_;
  std::map<fs::path, std::optional<Table>> tables_;
};

}  // namespace

std::optional<fs::path> file_of_series(const Source& model, const Statement& data) {
  try {
    const Node& file = *arguments_of_series(*data.call)[0];
    if (file.kind != Node::Kind::text) return std::nullopt;
    return fs::path(model.name).parent_path() / written_path(file);
  } catch (const Mistake&) {
    return std::nullopt;
  }
}

void add_series(Context& context, const Items& items) {
  SeriesReader reader(context);
  for_each_of(context, items, Statement::Kind::data, [&](const Item& item) {
    Series series = reader.read(item);
    series.quantity = resolve(context, *item.members[0], item.statement->span).scalar().index();
    context.web.quantities[series.quantity].index = context.web.series.size();
    context.web.series.push_back(std::move(series));
  });
}

}  // namespace foodweb::check
