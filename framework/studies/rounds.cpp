#include "framework/studies/rounds.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "framework/jit/frame.hpp"

namespace foodweb {

Round::Round(const std::vector<PlannedRun>& runs, const std::vector<std::size_t>& replicates) {
  std::map<std::tuple<std::size_t, RunLength, std::vector<std::size_t>, bool>, std::vector<std::size_t>> alike;
  for (auto run = runs.begin(); run != runs.end();) {
    const PlannedRun& first = *run;
    std::map<std::pair<RunLength, bool>, std::vector<std::size_t>> subjects;
    for (; run != runs.end() && run->point == first.point; ++run)
      subjects[{run->length, run->may_share_lanes}].push_back(run->subject);
    for (const auto& [kind, listed] : subjects)
      alike[{first.group, kind.first, listed, kind.second}].push_back(first.point);
  }
  const auto batches_for = [](std::size_t cases) { return (cases + lane_count - 1) / lane_count; };
  for (auto& [key, points] : alike) {
    const auto& [group, length, subjects, shares_lanes] = key;
    const std::size_t cases = points.size() * replicates[group];
    queues_.push_back({group, length, subjects, std::move(points), replicates[group], task_count_, shares_lanes});
    task_count_ += shares_lanes ? batches_for(cases * subjects.size()) : batches_for(cases) * subjects.size();
  }
}

std::vector<Round::Task> Round::parts_of_task(std::size_t number) const {
  const Queue& queue = *(std::ranges::upper_bound(queues_, number, {}, &Queue::first_task) - 1);
  const std::size_t within = number - queue.first_task;
  const std::size_t cases = queue.points.size() * queue.replicates;
  if (!queue.shares_lanes) {
    const std::size_t first_case = within / queue.subjects.size() * lane_count;
    return {
        {queue, queue.subjects[within % queue.subjects.size()], first_case, std::min(lane_count, cases - first_case)}};
  }
  std::vector<Task> parts;
  const std::size_t end = std::min((within + 1) * lane_count, cases * queue.subjects.size());
  for (std::size_t next = within * lane_count; next < end; next += parts.back().size)
    parts.push_back({queue, queue.subjects[next / cases], next % cases, std::min(end - next, cases - next % cases)});
  return parts;
}

std::vector<double> as_numbers(const std::vector<PlannedRun>& runs) {
  std::vector<double> numbers;
  const auto add = [&](auto... fields) { (numbers.push_back(static_cast<double>(fields)), ...); };
  for (const auto& [group, point, subject, length, shares] : runs)
    add(group, point, subject, length.steps, length.burn_in, length.is_tapered, length.nudge, shares);
  return numbers;
}

std::vector<PlannedRun> from_numbers(const std::vector<double>& numbers) {
  std::vector<PlannedRun> runs;
  auto next = numbers.begin();
  const auto take = [&]<class... Field>(Field&... fields) { ((fields = static_cast<Field>(*next++)), ...); };
  while (next != numbers.end()) {
    auto& [group, point, subject, length, shares] = runs.emplace_back();
    take(group, point, subject, length.steps, length.burn_in, length.is_tapered, length.nudge, shares);
  }
  return runs;
}

}  // namespace foodweb
