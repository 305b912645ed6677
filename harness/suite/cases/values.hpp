// The kinds of value that cases are made of.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/support/files.hpp"

namespace kernalkit {

// What a number must be. All conditions hold at once, after masking.
struct Expected {
    std::int64_t mask = -1;
    std::int64_t min = 0;
    std::int64_t max = std::numeric_limits<std::int64_t>::max();
    std::optional<std::int64_t> other_than;
    std::vector<std::int64_t> one_of;  // empty: any

    static Expected exactly(std::int64_t value);
    bool admits(std::int64_t value) const;
};

struct Range {
    std::uint16_t first = 0;
    std::uint16_t last = 0;

    bool contains(std::uint16_t address) const { return address >= first && address <= last; }
};

// A place in the code: an address, or a vector that holds one.
struct Target {
    std::uint16_t address = 0;
    bool is_vector = false;
};

// Bytes at an address. They never run past $FFFF.
struct Block {
    std::uint16_t address = 0;
    Bytes bytes;
};

// The bytes of `{ "random": count, "seed": seed }`: the same on every host, and a longer run starts with a shorter one.
Bytes seeded_bytes(std::size_t count, std::uint32_t seed);

// Collects what a step got wrong, a line for each: "what: expected this, got that".
class Findings {
public:
    enum class Radix : std::uint8_t { decimal, byte, word };

    void add(std::string finding);
    void mismatch(std::string_view what, std::string_view expected, std::string_view actual);

    void check(std::string_view what, const Expected& expected, std::int64_t actual, Radix radix = Radix::decimal);
    void check_flag(std::string_view what, bool expected, bool actual);
    // These two show the lengths, and the surroundings of the first difference.
    void check_bytes(std::string_view what, std::span<const std::uint8_t> expected,
                     std::span<const std::uint8_t> actual);
    void check_text(std::string_view what, std::span<const std::uint8_t> expected,
                    std::span<const std::uint8_t> actual);

    const std::vector<std::string>& lines() const { return lines_; }
    bool empty() const { return lines_.empty(); }

private:
    std::vector<std::string> lines_;
};

}  // namespace kernalkit
