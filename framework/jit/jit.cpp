#include "framework/jit/jit.hpp"

#include <llvm-c/Core.h>
#include <llvm-c/Error.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Orc.h>
#include <llvm-c/OrcEE.h>
#include <llvm-c/Support.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <llvm/Config/llvm-config.h>
#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <mutex>
#include <stdexcept>
#include <string>

#include "framework/algebra/rewrite.hpp"
#include "framework/jit/codegen.hpp"

namespace foodweb {
namespace {

/// Up to this many nodes, two vectors run side by side, so that one fills the other's waits. A longer routine has
/// enough work of its own, and would only take twice as long to compile.
constexpr std::size_t most_nodes_to_interleave = 2500;
/// Unrolled code takes about a second to compile for this many nodes.
constexpr std::size_t most_nodes_to_unroll = 6000;
/// Where the rest is looped, only what does not grow with the web is unrolled.
constexpr std::size_t most_nodes_among_loops = 40;
/// Longer loops wait for memory, so no more lanes run together than fill a line of the cache.
constexpr std::size_t most_nodes_in_cache = 20'000;

using SharedContext = std::unique_ptr<LLVMOrcOpaqueThreadSafeContext, void (*)(LLVMOrcThreadSafeContextRef)>;

void require(LLVMErrorRef error) {
  if (error == nullptr) return;
  const std::unique_ptr<char, void (*)(char*)> text(LLVMGetErrorMessage(error), LLVMDisposeErrorMessage);
  throw std::runtime_error(std::string("the model could not be compiled: ") + text.get());
}

/// Tries what LLVM will do, whose own message does not give the cause.
bool may_run_generated_code() {
  void* page = mmap(nullptr, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) throw std::bad_alloc();
  const bool is_forbidden = mprotect(page, 1, PROT_READ | PROT_EXEC) != 0 && (errno == EACCES || errno == EPERM);
  munmap(page, 1);
  return !is_forbidden;
}

std::shared_ptr<LLVMOrcOpaqueLLJIT> start_jit() {
  static const bool is_allowed = may_run_generated_code();
  if (!is_allowed) {
    throw std::runtime_error(
        "foodweb compiles each model to machine code, and this system forbids a program to run code that it has made. "
        "Ask its administrator to allow executable memory for foodweb: the usual causes are MemoryDenyWriteExecute in "
        "systemd and deny_execmem in SELinux.");
  }
  static std::once_flag once;
  std::call_once(once, [] {
    // The instruction scheduler's time grows with the square of a routine's length, and the CPU reorders anyway.
    // Our loops and addresses are already in the form that the other two passes would look for.
    const std::array options{"foodweb", "-enable-misched=false", "-disable-lsr", "-disable-cgp"};
    LLVMParseCommandLineOptions(static_cast<int>(options.size()), options.data(), nullptr);
    LLVMInitializeNativeTarget();
    LLVMInitializeNativeAsmPrinter();
  });
  LLVMOrcLLJITRef created = nullptr;
  LLVMOrcLLJITBuilderRef builder = LLVMOrcCreateLLJITBuilder();
#if LLVM_VERSION_MAJOR == 17
  // Its usual linker looks for a function of LLVM's own among the program's symbols, where ours are hidden.
  const auto older_linker = [](void*, LLVMOrcExecutionSessionRef session, const char*) {
    return LLVMOrcCreateRTDyldObjectLinkingLayerWithSectionMemoryManager(session);
  };
  LLVMOrcLLJITBuilderSetObjectLinkingLayerCreator(builder, older_linker, nullptr);
#endif
  require(LLVMOrcCreateLLJIT(&created, builder));
  std::shared_ptr<LLVMOrcOpaqueLLJIT> jit(created,
                                          [](LLVMOrcLLJITRef old) { LLVMConsumeError(LLVMOrcDisposeLLJIT(old)); });
  // On older CPUs LLVM turns floor and ceil into calls to the C library.
  LLVMOrcDefinitionGeneratorRef process_symbols = nullptr;
  require(LLVMOrcCreateDynamicLibrarySearchGeneratorForProcess(&process_symbols, LLVMOrcLLJITGetGlobalPrefix(created),
                                                               nullptr, nullptr));
  LLVMOrcJITDylibAddGenerator(LLVMOrcLLJITGetMainJITDylib(created), process_symbols);
  return jit;
}

/// The machine code of some functions, and what it reads.
struct MachineCode {
  std::shared_ptr<LLVMOrcOpaqueLLJIT> jit = start_jit();
  Patterns patterns;

  template <class Function>
  Function find(const std::string& name) const {
    LLVMOrcExecutorAddress address = 0;
    require(LLVMOrcLLJITLookup(jit.get(), &address, name.c_str()));
    return reinterpret_cast<Function>(address);  // NOLINT(performance-no-int-to-ptr): the JIT gives it as an integer.
  }
};

/// `vectors` is how many run side by side, at most.
std::vector<Compiled> compile(const std::vector<Routine>& routines, CodeLayout layout, std::size_t vector_width,
                              std::size_t vectors, std::size_t stride) {
  const auto code = std::make_shared<MachineCode>();
  LLVMOrcLLJITRef jit = code->jit.get();
#if LLVM_VERSION_MAJOR >= 21
  LLVMContextRef plain_context = LLVMContextCreate();
  const SharedContext context(LLVMOrcCreateNewThreadSafeContextFromLLVMContext(plain_context),
                              LLVMOrcDisposeThreadSafeContext);
#else
  const SharedContext context(LLVMOrcCreateNewThreadSafeContext(), LLVMOrcDisposeThreadSafeContext);
  LLVMContextRef plain_context = LLVMOrcThreadSafeContextGetContext(context.get());
#endif
  LLVMModuleRef module = LLVMModuleCreateWithNameInContext("web", plain_context);
  std::vector<std::size_t> sizes(routines.size());
  std::ranges::transform(routines, sizes.begin(), [](const Routine& one) { return count_nodes(one.expressions()); });
  const bool fills_cache = std::ranges::any_of(sizes, [](std::size_t nodes) { return nodes > most_nodes_in_cache; });
  const CodeShape of_loops{std::min<std::size_t>(vectors * vector_width, fills_cache ? 8 : lane_count), vector_width,
                           stride};
  std::vector<std::optional<LoopPlan>> plans(routines.size());
  std::vector<std::size_t> widths(routines.size(), of_loops.width);
  for (std::size_t k = 0; k < routines.size(); ++k) {
    const std::size_t nodes = sizes[k];
    if (nodes > (layout == CodeLayout::looped ? most_nodes_among_loops : most_nodes_to_unroll)) {
      plans[k] = plan_loops(routines[k], code->patterns, of_loops.width, stride);
      continue;
    }
    if (layout == CodeLayout::unrolled) widths[k] = (nodes <= most_nodes_to_interleave ? vectors : 1) * vector_width;
    generate_function(module, "routine" + std::to_string(k), routines[k], {widths[k], vector_width, stride});
  }
  const std::vector<Pattern>& patterns = code->patterns.all;
  for (std::size_t k = 0; k < patterns.size(); ++k)
    generate_loop(module, "loop" + std::to_string(k), patterns[k], code->patterns.graph, of_loops);
  require(LLVMOrcLLJITAddLLVMIRModule(jit, LLVMOrcLLJITGetMainJITDylib(jit),
                                      LLVMOrcCreateNewThreadSafeModule(module, context.get())));

  std::vector<Compiled::LoopFunction> loop_functions(patterns.size());
  for (std::size_t k = 0; k < patterns.size(); ++k)
    loop_functions[k] = code->find<Compiled::LoopFunction>("loop" + std::to_string(k));
  std::vector<Compiled> compiled;
  for (std::size_t k = 0; k < routines.size(); ++k) {
    if (!plans[k]) {
      compiled.emplace_back(code, code->find<Compiled::Function>("routine" + std::to_string(k)), widths[k]);
      continue;
    }
    Compiled::Loops loops{std::move(*plans[k])};
    for (const LoopPlan::Loop& loop : loops.plan.loops) loops.functions.push_back(loop_functions[loop.pattern]);
    compiled.emplace_back(code, std::move(loops), widths[k]);
  }
  return compiled;
}

}  // namespace

bool Compiled::run_loops(double* slots) const {
  const LoopPlan& plan = loops_->plan;
  for (std::size_t k = 0; k < plan.loops.size(); ++k) {
    const LoopPlan::Loop& loop = plan.loops[k];
    loops_->functions[k](slots, plan.rows.data() + loop.first_row, plan.numbers.data() + loop.first_number,
                         loop.results);
  }
  if (!plan.signal) return false;
  const double* signal = slots + *plan.signal / static_cast<std::ptrdiff_t>(sizeof(double));
  return std::any_of(signal, signal + width_, [](double value) { return value < 0 || value > 0; });
}

std::size_t most_scratch(const std::vector<Compiled>& routines) {
  std::size_t most = 0;
  for (const Compiled& routine : routines) most = std::max(most, routine.scratch());
  return most;
}

std::vector<Compiled> compile_lanes(const std::vector<Routine>& routines, CodeLayout layout, std::size_t vector_width) {
  return compile(routines, layout, vector_width, 2, lane_count);
}

std::vector<Compiled> compile_scalar(const std::vector<Routine>& routines, CodeLayout layout) {
  return compile(routines, layout, 1, 1, 1);
}

}  // namespace foodweb
