#include "framework/settling/moments.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <map>

namespace foodweb {

double t_multiplier(double degrees_of_freedom) {
  // A sweep asks for the same few at every point.
  constexpr std::size_t most_kept = 16;
  thread_local std::map<double, double> known;
  if (known.size() > most_kept) known.clear();
  if (const auto found = known.find(degrees_of_freedom); found != known.end()) return found->second;
  return known[degrees_of_freedom] = quantile(boost::math::students_t(degrees_of_freedom), 0.975);
}

}  // namespace foodweb
