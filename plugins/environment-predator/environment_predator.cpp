#include "decomposition.hpp"

using namespace foodweb;

FOODWEB_PLUGIN(registry) {
  registry.schemes.push_back(
      {.name = "environment-predator",
       .help = "what fluctuations in the channels `environment` and `predation` add to each invader's advantage",
       .citation =
           "Shoemaker, L. G., Barner, A. K., Bittleston, L. S. & Teufel, A. I. (2020). Quantifying the relative "
           "importance of variation in predation and the environment for species coexistence. Ecology Letters 23, "
           "939-950.",
       .options = invasion_options("resimulate"),
       .terms = {{"delta_0", "with nothing fluctuating", true},
                 {"delta_E", "fluctuating environment", true},
                 {"delta_P", "fluctuating predation", true},
                 {"delta_EP", "environment and predation together", true}},
       .run = [](Batch& batch) { plugins::report_factorial(batch, {{"environment", "predation"}, {"E", "P"}}); }});
}
