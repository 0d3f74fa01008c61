#include <sstream>

#include "decomposition.hpp"

using namespace foodweb;

namespace {

constexpr std::size_t most_channels = 6;

void refuse_no_channels(const Batch& batch) {
  try {
    static_cast<void>(batch.channel(""));  // The refusal lists the model's channels.
  } catch (const Error& error) {
    throw Error(std::string("its option `channels` is missing, so ") + error.what() +
                " Give --option channels=a,b or add a line such as\n    scheme \"factorial\" { channels = \"a, b\" }");
  }
}

void run(Batch& batch) {
  std::string list = batch.option("channels");
  for (char& c : list) c = c == ',' ? ' ' : c;
  Names channels;
  std::istringstream words(list);
  for (std::string word; words >> word;) channels.push_back(word);
  if (channels.size() > most_channels)
    throw Error("it takes at most 6 channels, not " + std::to_string(channels.size()));
  if (channels.empty()) refuse_no_channels(batch);
  plugins::report_factorial(batch, {.channels = channels, .symbols = channels, .separator = ":", .splits_pairs = true});
}

}  // namespace

FOODWEB_PLUGIN(registry) {
  std::vector<Scheme::Option> options = invasion_options("replay");
  options.insert(options.begin(), {"channels", "", "one to six of the model's channels, as a,b,c"});
  registry.schemes.push_back({.name = "factorial",
                              .help = "the main effects and interactions of any channels",
                              .citation = plugins::ellner_2019,
                              .options = options,
                              .terms = {{"delta_0", "with nothing fluctuating", true},
                                        {"delta_*:*_independent", "both fluctuating, but independently", true},
                                        {"delta_*:*_covariance", "the covariance of the two", true},
                                        {"delta_*:*", "these fluctuating together", true},
                                        {"delta_*", "this channel fluctuating alone", true}},
                              .run = run});
}
