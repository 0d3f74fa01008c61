#include "framework/runner/stdio_client.hpp"

#include <fmt/format.h>

#include <chrono>
#include <iostream>
#include <nlohmann/json.hpp>

#include "foodweb/error.hpp"
#include "framework/dispatch/command_line.hpp"
#include "framework/dispatch/dispatch.hpp"
#include "framework/host/installation.hpp"
#include "framework/output/file.hpp"
#include "framework/output/output.hpp"

namespace foodweb {
namespace {

constexpr int protocol = 1;

struct CallersRequest {
  std::string command;
  std::vector<GivenOption> options;
  std::optional<std::string> text;
  std::string result_file;
};

CallersRequest read_callers_request() try {
  const auto json = nlohmann::json::parse(std::cin);
  if (json.at("protocol") != protocol) {
    throw Error(fmt::format("foodweb {} speaks protocol {}, and its caller {}. Install the same release of both",
                            version(), protocol, json.at("protocol").dump()));
  }
  CallersRequest request{.command = json.at("command"), .result_file = json.value("result", "")};
  if (json.contains("text")) request.text = json.at("text").get<std::string>();
  const std::string input = json.value("input", request.text ? "model.fw" : "");
  if (!input.empty()) request.options.push_back({"", input});
  for (const auto& option : json.value("options", nlohmann::json::array())) {
    request.options.push_back({option.at(0)});
    if (option.size() > 1) request.options.back().value = option.at(1).get<std::string>();
  }
  return request;
} catch (const nlohmann::json::exception& error) {
  throw Error(fmt::format("--stdio is for programs, and needs a request in JSON on standard input ({})", error.what()));
}

void send_event(const nlohmann::json& event) {
  write_standard_error(event.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
}

void send_message(const Message& message) {
  const std::string level = std::array{"note", "warning", "error"}.at(static_cast<std::size_t>(message.level));
  const std::string label = level + ": ";
  send_event({{"level", level}, {"text", message.text.substr(message.text.starts_with(label) ? label.size() : 0)}});
}

}  // namespace

bool answer_request(Executor& executor) {
  using Clock = std::chrono::steady_clock;
  const CallersRequest request = read_callers_request();
  const Command& command = require_command(request.command);
  const Arguments arguments = check_arguments(command, request.options);
  const bool is_quiet = arguments.has("quiet");
  Client client{
      .executor = executor, .print = write_standard_output, .tell = [&](const std::vector<Message>& messages) {
        for (const Message& message : messages) {
          if (!is_quiet || message.level != Message::Level::note) send_message(message);
        }
      }};
  if (!is_quiet) {
    client.progress = [sent = Clock::now()](const std::string& stage, double done, double) mutable {
      if (Clock::now() - sent < std::chrono::milliseconds(100)) return;
      sent = Clock::now();
      send_event({{"stage", stage}, {"done", done}});
    };
  }
  const Result result = carry_out(command, arguments, client, request.text);
  const bool has_failed = command.kind && result.has_failure();
  if (!request.result_file.empty() && command.kind != Result::Kind::text && (!has_failed || result.has_numbers()))
    write_file(request.result_file, [&](std::ostream& out) { write_json(out, result); });
  return !has_failed;
}

void report_to_caller(const Failure& failure) { send_message({Message::Level::error, failure.message}); }

}  // namespace foodweb
