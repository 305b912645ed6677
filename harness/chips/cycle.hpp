#pragma once

#include <cstdint>
#include <limits>

namespace kernalkit {

// A number of clock cycles. As a moment, N is the end of the Nth cycle since power-on.
using Cycle = std::uint64_t;

// A moment that never comes. It is far enough from the type's end that a delay can be added to it.
inline constexpr Cycle never = std::numeric_limits<Cycle>::max() / 2;

}  // namespace kernalkit
