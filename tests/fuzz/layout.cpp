#include "tools/packer/layout.hpp"

#include "tests/fuzz/fuzz.hpp"

void kernalkit::fuzz(const Bytes& input) {
    for (const Pin& pin : parse_layout({input.begin(), input.end()}, "fuzzed.cfg")) {
        require(pin.address >= 0xe000 && pin.address <= 0xffff && !pin.symbol.empty());
    }
}
