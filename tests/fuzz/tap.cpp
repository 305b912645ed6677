#include "harness/devices/tape/tape_format.hpp"
#include "tests/fuzz/fuzz.hpp"

void kernalkit::fuzz(const Bytes& input) {
    const Pulses pulses = parse_tap(input, "fuzzed.tap");
    require(parse_tap(format_tap(pulses), "written.tap").size() == pulses.size());
    decode_tape(pulses);

    // Chance would never build a block, so the pulses also go into the middle of one.
    Pulses spliced = encode_tape({{.payload = {1, 2, 3}}});
    spliced.insert(spliced.end() - static_cast<int>(input.size() % 700), pulses.begin(), pulses.end());
    decode_tape(spliced);
}
