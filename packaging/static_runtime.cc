// What the library of `make dist` needs because it has its own copy of the C++ runtime.
#include <unwind.h>

namespace {

// When a host ends a thread inside a progress callback, as Python does at exit, the system's
// unwinder calls into the copy that is linked in here. That copy aborts unless it has run before.
[[gnu::constructor]] void StartUnwinder() {
  _Unwind_Backtrace([](_Unwind_Context*, void*) { return _URC_END_OF_STACK; }, nullptr);
}

}  // namespace
