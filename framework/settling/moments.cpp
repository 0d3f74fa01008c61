#include "framework/settling/moments.hpp"

#include <boost/math/distributions/students_t.hpp>

namespace foodweb {

double t_multiplier(double degrees_of_freedom) {
  // A sweep asks for the same one at every point.
  thread_local std::pair<double, double> latest;
  if (latest.first != degrees_of_freedom)
    latest = {degrees_of_freedom, quantile(boost::math::students_t(degrees_of_freedom), 0.975)};
  return latest.second;
}

}  // namespace foodweb
