#include "framework/random/random.hpp"

#include <Random123/threefry.h>

#include <bit>

#include "framework/platform/cpu.hpp"

namespace foodweb {
namespace {

/// FNV-1a: std::hash may differ from one machine to the next.
std::uint64_t hash(std::string_view text) {
  std::uint64_t value = 0xcbf29ce484222325;
  for (const char c : text) value = (value ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return value;
}

/// The top 52 bits as a fraction, moved half a unit off zero.
[[gnu::always_inline]] inline double to_uniform(std::uint64_t bits) {
  return std::bit_cast<double>((bits >> 12U) | std::bit_cast<std::uint64_t>(1.0)) - (1 - 0x1p-53);
}

FOODWEB_FOR_EACH_VECTOR_WIDTH
void draw_lanes(threefry2x64_key_t key, std::uint64_t step, const std::uint64_t* __restrict replicates,
                double* __restrict first, double* __restrict second) {
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const threefry2x64_ctr_t bits = threefry2x64_R(20, {{step, replicates[lane]}}, key);
    first[lane] = to_uniform(bits.v[0]);
    second[lane] = to_uniform(bits.v[1]);
  }
}

}  // namespace

RandomStream::RandomStream(std::uint64_t run_seed, std::string_view name, std::uint64_t variant)
    : seed(run_seed), key(hash(name) + variant * 0x9e3779b97f4a7c15) {}

void RandomStream::draw(std::uint64_t step, const Replicates& replicates, LaneValues& first, LaneValues& second) const {
  draw_lanes({{seed, key}}, step, replicates.data(), first.data(), second.data());
}

double RandomStream::draw(std::uint64_t step, std::uint64_t replicate) const {
  const threefry2x64_ctr_t counter{{step, replicate}};
  const threefry2x64_key_t whole_key{{seed, key}};
  return to_uniform(threefry2x64(counter, whole_key).v[0]);
}

}  // namespace foodweb
