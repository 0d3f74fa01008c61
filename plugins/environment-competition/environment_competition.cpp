#include "decomposition.hpp"

using namespace foodweb;

FOODWEB_PLUGIN(registry) {
  registry.schemes.push_back(
      {.name = "environment-competition",
       .help = "the storage effect and relative nonlinearity, from the channels `environment` and `competition`",
       .citation = plugins::ellner_2019,
       .options = invasion_options("replay"),
       .terms = {{"delta_0", "with nothing fluctuating", true},
                 {"delta_E", "nonlinearity in the environment", true},
                 {"delta_C", "relative nonlinearity in competition", true},
                 {"delta_EC_independent", "both fluctuating, but independently", true},
                 {"delta_EC_covariance", "the storage effect", true},
                 {"delta_EC", "environment and competition together", true}},
       .run = [](Batch& batch) {
         plugins::report_factorial(
             batch, {.channels = {"environment", "competition"}, .symbols = {"E", "C"}, .splits_pairs = true});
       }});
}
