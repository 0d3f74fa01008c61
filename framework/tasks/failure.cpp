#include "framework/tasks/failure.hpp"

#include "dsl/text/source.hpp"
#include "foodweb/error.hpp"

namespace foodweb {

std::string current_exception_text() try { throw; } catch (const std::bad_alloc&) {
  return "there is not enough memory";
} catch (const std::exception& error) {
  return error.what();
} catch (...) {
  return "it threw something that is not a std::exception";
}

Failure current_failure() try { throw; } catch (const InputError& error) {
  return {error.what(), true};
} catch (const RunFailure& error) {
  return {error.what()};
} catch (const Error&) {
  return {"error: " + current_exception_text(), true};
} catch (...) {
  return {"error: " + current_exception_text()};
}

}  // namespace foodweb
