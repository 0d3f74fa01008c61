// The analyses that the runner's commands stand for. Each throws InputError or Error for bad input. A failed replicate
// becomes a message of the level `error`.
#pragma once

#include "framework/studies/web_variants.hpp"
#include "framework/tasks/task_runner.hpp"

namespace foodweb {

struct Design {
  Names names;
  std::vector<Point> points{{}};

  /// Every point of this design with every point of the other, whose values change fastest. Throws Error past the
  /// limit.
  [[nodiscard]] Design crossed(const Design& other) const;
  /// For telling one design from another.
  [[nodiscard]] std::string fingerprint() const;
};

struct Range {
  std::string name;
  double from = 0;
  double to = 0;
};

struct SearchPlan {
  std::vector<Range> ranges;
  std::vector<std::string> conditions;
  bool for_invasion = false;
  double threshold = 0.001;
  std::int64_t generations = 100;
};

/// `shown` are quantities to add to the species. Without a burn-in in the request, the series starts at step 0.
Result simulate(Request request, const Catalog& catalog, TaskRunner& runner, const Names& shown);

/// `command` is invade, decompose or sweep. The first, and a sweep without a scheme, give invasion rates.
Result tabulate(const std::string& command, Request request, const Catalog& catalog, TaskRunner& runner,
                const Design& design = {});

Result find_boundaries(const Request& request, const Catalog& catalog, TaskRunner& runner, const Design& design,
                       const Range& solved);

Result search(Request request, const Catalog& catalog, TaskRunner& runner, const SearchPlan& plan);

/// How many species `assemble` takes of this web.
std::size_t most_assembled(const CompiledWeb& compiled);

/// Over the species in `among`, or all.
Result assemble(const Request& request, const Catalog& catalog, TaskRunner& runner, const Names& among);

}  // namespace foodweb
