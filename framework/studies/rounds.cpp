#include "framework/studies/rounds.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "framework/jit/frame.hpp"

namespace foodweb {

Round::Round(const std::vector<PlannedRun>& runs, const std::vector<std::size_t>& replicates) {
  std::map<std::tuple<std::size_t, RunLength, std::vector<std::size_t>>, std::vector<std::size_t>> alike;
  for (auto run = runs.begin(); run != runs.end();) {
    const PlannedRun& first = *run;
    std::map<RunLength, std::vector<std::size_t>> subjects;
    for (; run != runs.end() && run->point == first.point; ++run) subjects[run->length].push_back(run->subject);
    for (const auto& [length, listed] : subjects) alike[{first.group, length, listed}].push_back(first.point);
  }
  for (auto& [key, points] : alike) {
    const auto& [group, length, subjects] = key;
    const std::size_t batches = (points.size() * replicates[group] + lane_count - 1) / lane_count;
    queues_.push_back({group, length, subjects, std::move(points), replicates[group], task_count_});
    task_count_ += batches * subjects.size();
  }
}

Round::Task Round::task(std::size_t number) const {
  const Queue& queue = *(std::ranges::upper_bound(queues_, number, {}, &Queue::first_task) - 1);
  const std::size_t within = number - queue.first_task;
  const std::size_t first_case = within / queue.subjects.size() * lane_count;
  return {queue, queue.subjects[within % queue.subjects.size()], first_case,
          std::min(lane_count, queue.points.size() * queue.replicates - first_case)};
}

std::vector<double> as_numbers(const std::vector<PlannedRun>& runs) {
  std::vector<double> numbers;
  const auto add = [&](auto... fields) { (numbers.push_back(static_cast<double>(fields)), ...); };
  for (const auto& [group, point, subject, length] : runs)
    add(group, point, subject, length.steps, length.burn_in, length.is_tapered, length.nudge);
  return numbers;
}

std::vector<PlannedRun> from_numbers(const std::vector<double>& numbers) {
  std::vector<PlannedRun> runs;
  auto next = numbers.begin();
  const auto take = [&]<class... Field>(Field&... fields) { ((fields = static_cast<Field>(*next++)), ...); };
  while (next != numbers.end()) {
    auto& [group, point, subject, length] = runs.emplace_back();
    take(group, point, subject, length.steps, length.burn_in, length.is_tapered, length.nudge);
  }
  return runs;
}

}  // namespace foodweb
