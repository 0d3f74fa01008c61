// Prints, draws and reads results and webs.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "dsl/web.hpp"
#include "framework/results/result.hpp"

namespace foodweb {

/// For people. The messages are left to the caller.
void write_table(std::ostream& out, const Result& result);
void write_csv(std::ostream& out, const Result& result);
void write_json(std::ostream& out, const Result& result);
/// Throws InputError for a damaged file or a newer format_version.
Result read_json(const Source& source);
/// The invasion graph if there is one, or else the web.
void write_dot(std::ostream& out, const Result& result);

struct PlotOptions {
  enum class Bars { sd, se };
  bool log_axis = false;
  std::vector<std::string> terms;    // what to draw; empty for the usual choice
  std::vector<std::string> species;  // names, families ("N" for N[1], N[2], ...) or pairs; empty for all
  std::string title;
  Bars error_bars = Bars::sd;
};

/// Both throw InputError, before they write anything, for a term or species that the result lacks.
void write_svg(std::ostream& out, const Result& result, const PlotOptions& options);
void write_report(std::ostream& out, const Result& result, const PlotOptions& options);

enum class Notation { text, latex };
std::string print_equations(const Web& web, Notation notation);

/// What an R script needs to know of a run, beyond the web.
struct RunOutline {
  std::int64_t steps = 0;
  /// Step k starts at the time k * step_numerator / step_denominator.
  double step_numerator = 1;
  double step_denominator = 1;
  /// In continuous time: whether the rates read `t`, and how long it is from `t` until the clock next makes one of them
  /// jump. That is empty if it never does.
  bool is_forced = false;
  Expr time_to_jump;
  std::vector<std::string> options;  // those that changed the model, as they were typed
};
/// An R script that defines the web, and runs it as `simulate` does.
std::string print_r_script(const Web& web, const RunOutline& run);

/// One line of text, for messages. A very long formula is cut short.
std::string print_expression(const Web& web, Expr expression);
/// What `check` prints.
std::string summarise(const Web& web);
WebOutline outline(const Web& web);

}  // namespace foodweb
