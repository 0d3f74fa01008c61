// The smallest useful scheme: how much of an invader's advantage does it owe to the fluctuations of one channel?
#include <foodweb/plugin.hpp>

namespace {

// Called for each invader, with a batch of replicates. Values holds one number for each, like a vector in R.
void run(foodweb::Batch& batch) {
  const std::string channel = batch.option("channel");
  const auto invasion = batch.invade({channel});  // This also reports `invader` and `total`.
  const foodweb::Values held = invasion->compare({});
  const foodweb::Values varying = invasion->compare({channel});
  batch.report(batch.invader(), "steady", held);
  batch.report(batch.invader(), "fluctuations", varying - held);
}

}  // namespace

FOODWEB_PLUGIN(registry) {
  foodweb::Scheme scheme;
  scheme.name = "one-channel";
  scheme.help = "what the fluctuations of one channel add to each invader's advantage";
  scheme.citation = "Ellner, S. P. et al. (2019). Ecology Letters 22, 3-18.";
  scheme.options = foodweb::invasion_options("resimulate");
  scheme.options.push_back({.name = "channel", .fallback = "environment", .help = "the channel to hold"});
  scheme.terms = {{.name = "steady", .meaning = "with the channel held", .is_part = true},
                  {.name = "fluctuations", .meaning = "what freeing it adds", .is_part = true}};
  scheme.run = run;
  registry.schemes.push_back(scheme);
}
