// A functional response: `C eats A, B : ivlev(rate = 0.5, k = 2)`.
#include <foodweb/plugin.hpp>

using foodweb::Formula;
using foodweb::Response;

namespace {

// Called once for each prey, when the model is read. It builds a formula; it does not see any numbers.
Formula flux(const Formula& consumer, const Response::Prey& prey, const std::vector<Response::Prey>& all) {
  Formula total = 0;
  for (const Response::Prey& other : all) total = total + other.preference * other.exposed;
  const Formula k = prey.arguments.at("k");
  // Intake per unit of food. With no food at all that is 0/0, so its limit is spelt out.
  const Formula per_food = if_else(total > 0, (1 - exp(-k * total)) / total, k);
  return prey.arguments.at("rate") * consumer * prey.preference * prey.exposed * per_food;
}

}  // namespace

FOODWEB_PLUGIN(registry) {
  Response response;
  response.name = "ivlev";
  response.help = "intake rises to `rate` as 1 - exp(-k food)";
  response.citation = "Ivlev, V. S. (1961). Experimental Ecology of the Feeding of Fishes. Yale University Press.";
  response.arguments = {{.name = "rate"}, {.name = "k", .fallback = 1}};
  response.flux = flux;
  registry.responses.push_back(response);
}
