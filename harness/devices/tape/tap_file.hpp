// TAP files: a tape as the lengths of its pulses.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "harness/support/files.hpp"

namespace kernalkit {

// The cycles from each falling edge of the read line to the next.
using Pulses = std::vector<std::uint32_t>;

// Version 0 keeps no length for a pulse of over 2,040 cycles; version 1 keeps it exactly.
enum class TapVersion : std::uint8_t { v0, v1 };

// What a pulse without a length is read as.
inline constexpr std::uint32_t tap_v0_pause = 20'000;

bool is_tap(std::span<const std::uint8_t> image);
// `name` goes into the message of the InputError that a bad image causes.
Pulses parse_tap(std::span<const std::uint8_t> image, const std::filesystem::path& name);
Pulses load_tap(const std::filesystem::path& file);
Bytes format_tap(const Pulses& pulses, TapVersion version = TapVersion::v1);

}  // namespace kernalkit
