#include "framework/runner/runner.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <ostream>

#include "framework/host/installation.hpp"
#include "framework/names/names.hpp"
#include "framework/output/file.hpp"
#include "framework/runner/command_line.hpp"
#include "framework/runner/delivery.hpp"
#include "framework/runner/plugin_list.hpp"
#include "framework/runner/progress_bar.hpp"
#include "framework/runner/requests.hpp"
#include "framework/runner/starter_model.hpp"
#include "framework/studies/shown_web.hpp"

namespace foodweb {
namespace {

constexpr int run_failed = 1;
constexpr int bad_input = 2;
constexpr std::size_t largest_stored_result = 4'000'000'000;

/// The commands whose work a cluster shares.
bool is_shared(const std::string& command) {
  return command == "invade" || command == "decompose" || command == "sweep" || command == "boundary" ||
         command == "search";
}

Catalog load_catalog(const Arguments& arguments, const Executor& executor) {
  const Names files = arguments.all("plugin");
  Catalog catalog({files.begin(), files.end()});
  for (const std::string& entry : catalog.missing_entries()) {
    if (executor.leads())
      write_standard_error(fmt::format("warning: FOODWEB_PLUGIN_PATH names {}, which is not there\n", entry));
  }
  return catalog;
}

int print(const std::string& text) {
  write_standard_output([&](std::ostream& out) { out << text; });
  return 0;
}

Result analyse(const Arguments& arguments, const Request& request, const Catalog& catalog, Executor& executor) {
  const unsigned threads = checked_thread_count(arguments.count("threads").value_or(available_threads()));
  ProgressBar bar;
  TaskRunner::Progress progress;
  if (!arguments.has("quiet") && executor.leads() && isatty(STDERR_FILENO) != 0)
    progress = std::bind_front(&ProgressBar::update, &bar);
  Executor own_threads;
  TaskRunner runner(is_shared(arguments.command) ? executor : own_threads, threads, progress,
                    arguments.text("checkpoint"));

  const std::string& command = arguments.command;
  if (command == "simulate") return simulate(request, catalog, runner, arguments.list("show"));
  if (command == "assemble") return assemble(request, catalog, runner, arguments.list("among"));
  if (command == "search") return search(request, catalog, runner, read_search_plan(arguments));
  std::vector<Message> notes;
  const Design design = read_design(arguments, request, catalog, notes);
  if (command == "boundary" && !arguments.has("solve")) throw Error("`boundary` needs --solve NAME=FROM:TO");
  if (command == "sweep" && design.names.empty())
    throw Error("`sweep` needs --vary NAME=FROM:TO:COUNT or --design FILE.csv");
  Result result = command == "boundary" ? find_boundaries(request, catalog, runner, design,
                                                          read_range(arguments.text("solve"), "--solve"))
                                        : tabulate(command, request, catalog, runner, design);
  result.messages.insert(result.messages.begin(), notes.begin(), notes.end());
  return result;
}

/// `check`, `equations` and `graph`, which run nothing.
int inspect(const Arguments& arguments, const Request& request, const Catalog& catalog, const Delivery& delivery) {
  const auto compiled = compile_web(request, load_requested_web(request, catalog));
  const Web& web = compiled->web;
  Result result = start_result(arguments.command, request, *compiled);
  result.provenance.arguments = arguments.decisive;
  if (arguments.command == "graph") return delivery.send(result);

  for (const SchemeDefaults& block : web.schemes) {
    if (const OfferedScheme* scheme = catalog.find_scheme(block.name)) {
      resolve_options(request, web, *scheme);
      continue;
    }
    const std::string message = with_choices(fmt::format("no loaded plugin has the scheme '{}'.", block.name),
                                             block.name, catalog.scheme_names());
    result.messages.push_back({Message::Level::warning, describe_at(web.source, block.span, "warning", message)});
  }
  const Web shown = as_shown(web, compiled->removed);
  const Notation notation = delivery.format() == "latex" ? Notation::latex : Notation::text;
  delivery.send_text(arguments.command == "check" ? summarise(shown) : print_equations(shown, notation));
  for (const Message& message : result.messages) delivery.tell(message);
  return 0;
}

int dispatch(const Arguments& arguments, Executor& executor) {
  const std::string& command = arguments.command;
  if (!executor.leads()) {
    if (is_shared(command) && !arguments.has("help"))
      analyse(arguments, read_request(arguments), load_catalog(arguments, executor), executor);
    return 0;
  }
  if (arguments.has("help")) return print(help_text(command));
  if (command == "version") return print(fmt::format("foodweb {}\n", version()));
  if (command == "new") return print(write_starter_model(arguments.operand));
  if (command == "plugins") return print(list_plugins(load_catalog(arguments, executor)));
  if (command == "plot")
    return Delivery(arguments, nullptr).send(read_json(read_source(arguments.operand, largest_stored_result)));

  const Request request = read_request(arguments);
  const Delivery delivery(arguments, &request.source);
  const Catalog catalog = load_catalog(arguments, executor);
  if (request.source.name != arguments.operand) delivery.tell({Message::Level::note, "using " + request.source.name});
  if (command == "check" || command == "equations" || command == "graph")
    return inspect(arguments, request, catalog, delivery);
  Result result = analyse(arguments, request, catalog, executor);
  result.provenance.arguments = arguments.decisive;
  return delivery.send(result);
}

}  // namespace

Exit run_command(const std::vector<std::string>& words, Executor& executor) {
  // Let a closed pipe or a full quota come back as an error from the write.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const std::string prefix = "error: ";
  try {
    return {dispatch(parse_command_line(words), executor)};
  } catch (const InputError& error) {
    return {bad_input, error.what()};
  } catch (const Error& error) {
    return {bad_input, prefix + error.what()};
  } catch (const RunFailure& error) {
    return {run_failed, error.what()};
  } catch (const std::bad_alloc&) {
    return {run_failed, prefix + "there is not enough memory"};
  } catch (const std::exception& error) {
    return {run_failed, prefix + error.what()};
  }
}

}  // namespace foodweb
