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
    const std::array options{"foodweb", "-enable-misched=false"};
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

std::vector<Compiled> compile(const std::vector<Routine>& routines, const std::vector<CodeShape>& shapes) {
  const auto jit = start_jit();
#if LLVM_VERSION_MAJOR >= 21
  LLVMContextRef plain_context = LLVMContextCreate();
  const SharedContext context(LLVMOrcCreateNewThreadSafeContextFromLLVMContext(plain_context),
                              LLVMOrcDisposeThreadSafeContext);
#else
  const SharedContext context(LLVMOrcCreateNewThreadSafeContext(), LLVMOrcDisposeThreadSafeContext);
  LLVMContextRef plain_context = LLVMOrcThreadSafeContextGetContext(context.get());
#endif
  LLVMModuleRef module = LLVMModuleCreateWithNameInContext("web", plain_context);
  const auto name = [](std::size_t k) { return "routine" + std::to_string(k); };
  for (std::size_t k = 0; k < routines.size(); ++k) generate_function(module, name(k), routines[k], shapes[k]);
  require(LLVMOrcLLJITAddLLVMIRModule(jit.get(), LLVMOrcLLJITGetMainJITDylib(jit.get()),
                                      LLVMOrcCreateNewThreadSafeModule(module, context.get())));
  std::vector<Compiled> compiled;
  for (std::size_t k = 0; k < routines.size(); ++k) {
    LLVMOrcExecutorAddress address = 0;
    require(LLVMOrcLLJITLookup(jit.get(), &address, name(k).c_str()));
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the JIT gives addresses as integers.
    compiled.emplace_back(jit, reinterpret_cast<Compiled::Function>(address), shapes[k].width);
  }
  return compiled;
}

}  // namespace

std::vector<Compiled> compile_lanes(const std::vector<Routine>& routines, std::size_t vector_width) {
  std::vector<CodeShape> shapes;
  for (const Routine& routine : routines) {
    const std::size_t vectors = count_nodes(routine.expressions()) <= most_nodes_to_interleave ? 2 : 1;
    shapes.push_back({.width = vectors * vector_width, .vector_width = vector_width, .stride = lane_count});
  }
  return compile(routines, shapes);
}

Compiled compile_scalar(const Routine& routine) { return compile({routine}, {CodeShape{}}).front(); }

}  // namespace foodweb
