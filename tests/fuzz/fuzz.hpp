// A fuzz target defines fuzz(). Its input may be refused with an InputError; anything else that goes wrong is a
// finding.
#pragma once

#include "harness/support/files.hpp"

namespace kernalkit {

void fuzz(const Bytes& input);

inline void require(bool property) {
    if (!property) throw std::logic_error("a property does not hold");
}

}  // namespace kernalkit

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        kernalkit::fuzz({data, data + size});
    } catch (const kernalkit::InputError& refusal) {
        kernalkit::require(*refusal.what() != '\0');
    }
    return 0;
}
