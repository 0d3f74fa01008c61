// Which species a run lost, and what the user hears of it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "framework/experiments/run.hpp"
#include "framework/names/names.hpp"

namespace foodweb {
namespace {

constexpr double died_out_share = 1e-6;
constexpr double collapsed_share = 0.01;

}  // namespace

// Never so few steps that a species which touches zero and recovers would pass for lost.
std::int64_t Run::ending_step() const {
  return std::max(length_.burn_in, length_.steps - std::max<std::int64_t>(length_.measured() / 10, 20));
}

bool Run::died_out(std::size_t species, std::size_t lane) const {
  if (is_absent(species, lane)) return true;
  const double at_end = (frame_[kernel_.statistics[species].total][lane] - before_ending_[species][lane]) /
                        static_cast<double>(length_.steps - ending_step() + 1);
  const double lowest =
      std::max(std::min(abundance(species, lane), at_end), frame_[kernel_.statistics[species].refill][lane]);
  return lowest == 0 || (lowest < died_out_share * initial_[species][lane] && !is_steady(species, lane));
}

// One that started far above where it lives is not lost.
bool Run::is_steady(std::size_t species, std::size_t lane) const {
  if (batch_starts_.size() <= most_batch_means || frame_[kernel_.rescaling.shift(species)][lane] != 0) return false;
  const BatchSums& sums = batch_sums_[species];
  const double first_half = batch_mean(sums, lane, 0, most_batch_means / 2);
  for (std::size_t k = 0; k < most_batch_means; ++k) {
    if (std::abs(std::log(batch_mean(sums, lane, k, k + 1) / first_half)) > 0.7) return false;
  }
  return batch_mean(sums, lane, most_batch_means / 2, most_batch_means) > 0.95 * first_half;
}

bool Run::collapsed(std::size_t species, std::size_t lane, const Run& free) const {
  return !free.died_out(species, lane) &&
         (died_out(species, lane) || abundance(species, lane) < collapsed_share * free.abundance(species, lane));
}

Values Run::persisted(const std::string& species) const {
  const std::size_t position = find_one_species(compiled_.web, species);
  return cases_.values([&](std::size_t lane) { return died_out(position, lane) ? 0 : 1; });
}

void Run::report_losses(const std::string& run_name, const Run* free, LaneSet lanes) const {
  const Web& web = compiled_.web;
  const std::vector<Expr>& extinct = kernel_.community.holds.extinct;
  const std::set<std::size_t> guild(web.guild.begin(), web.guild.end());
  for (const std::size_t species : kernel_.community.present) {
    const auto notify = [&](Notice notice, const auto& applies) {
      cases_.notify(std::move(notice), [&](std::size_t lane) {
        return lanes[lane] && !skipped_[lane] && species != invaders_[lane] && applies(lane);
      });
    };
    const std::string& name = web.species[species].name;
    const auto is_lost = [&](std::size_t lane) {
      return died_out(species, lane) && (free == nullptr || !free->died_out(species, lane));
    };
    const auto fell = [&](const Run& run, std::size_t lane) {
      return !extinct.empty() && run.frame_[run.kernel_.community.holds.extinct[species]][lane] != 0;
    };
    notify({Message::Level::warning, fmt::format("{} grows without limit in {}", name, run_name)},
           [&](std::size_t lane) { return frame_[kernel_.rescaling.shift(species)][lane] > 0; });
    notify({Message::Level::note,
            fmt::format("{} falls below the extinction threshold and is set to zero in {}", name, run_name)},
           [&](std::size_t lane) { return fell(*this, lane) && (free == nullptr || !fell(*free, lane)); });
    if (!kernel_.invader || !guild.contains(species)) {
      notify({Message::Level::note, fmt::format("{} dies out in {}", name, run_name), {}, name, run_name}, is_lost);
      continue;
    }
    const std::string crash = fmt::format(
        "the resident {} falls to zero within one step in {}, and its rate leaves that fall out. If it only declines "
        "very fast, use a shorter `step`",
        name, run_name);
    notify({Message::Level::warning, crash}, [&](std::size_t lane) {
      return extinct.empty() && is_lost(lane) && frame_[kernel_.statistics[species].has_crashed][lane] != 0;
    });
    const std::string loss = fmt::format("the resident {} {} in {}, so the results describe a community without it",
                                         name, free == nullptr ? "dies out" : "collapses or dies out", run_name);
    notify({Message::Level::warning, loss, {}, name, run_name}, [&](std::size_t lane) {
      return free == nullptr ? died_out(species, lane) : collapsed(species, lane, *free);
    });
  }
}

}  // namespace foodweb
