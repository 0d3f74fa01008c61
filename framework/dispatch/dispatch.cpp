#include "framework/dispatch/dispatch.hpp"

#include "dsl/text/decode.hpp"
#include "framework/dispatch/delivery.hpp"
#include "framework/host/installation.hpp"
#include "framework/options/requests.hpp"

namespace foodweb {
namespace {

constexpr std::size_t largest_stored_result = 4'000'000'000;

Source read_input(const Command& command, const std::string& name, const std::optional<std::string>& text) {
  if (text) return decode(name, *text);
  if (command.operand == Command::Operand::stored_result) return read_source(name, largest_stored_result);
  return command.operand == Command::Operand::model ? read_source(locate_model(name)) : Source{name, {}};
}

}  // namespace

Result carry_out(const Command& command, const Arguments& arguments, const Client& client,
                 const std::optional<std::string>& text) {
  const bool is_shared = command.work >= Command::Work::shared_runs;
  if (!client.executor.leads() && !is_shared) return {};
  Request request = read_request(arguments, read_input(command, arguments.operand, text));
  request.cancel = client.cancel;
  const bool has_model = command.operand == Command::Operand::model;
  std::optional<Delivery> delivery;
  if (client.executor.leads()) delivery.emplace(command, arguments, client, has_model ? &request.source : nullptr);

  const Names plugins = arguments.all("plugin");
  const bool needs_plugins = has_model || command.operand == Command::Operand::none;
  const Catalog catalog = needs_plugins ? Catalog({plugins.begin(), plugins.end()}) : Catalog();
  std::vector<Message> remarks;
  for (const std::string& entry : catalog.missing_entries())
    remarks.push_back({Message::Level::warning, "FOODWEB_PLUGIN_PATH names " + entry + ", which is not there"});
  if (request.source.name != arguments.operand)
    remarks.push_back({Message::Level::note, "using " + request.source.name});
  if (delivery) client.tell(remarks);

  Executor own_threads;
  TaskRunner runner(is_shared ? client.executor : own_threads,
                    checked_thread_count(arguments.count("threads").value_or(available_threads())), client.progress,
                    arguments.text("checkpoint"), client.cancel);
  const std::string format = delivery ? delivery->format() : "";
  Job job{arguments, format, std::move(request), catalog, runner};
  Result result = command.run(job);
  if (command.kind) {
    result.kind = *command.kind;
    result.provenance.arguments = arguments.decisive;
  }
  if (delivery) delivery->send(result);
  return result;
}

}  // namespace foodweb
