// PETSCII as case files spell it: "{clr}HELLO{down*3}\n".
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "harness/support/files.hpp"

namespace kernalkit {

// Throws a NotationError for what has no PETSCII code.
Bytes parse_case_text(std::string_view text);

// The inverse, for reports and for turning a found difference into a case.
std::string format_case_text(std::span<const std::uint8_t> petscii);

// What printing the text leaves on the screen. Of the control codes it takes only {rvs-on} and {rvs-off}.
Bytes to_screen_codes(std::span<const std::uint8_t> petscii);
std::string format_screen_codes(std::span<const std::uint8_t> codes);

}  // namespace kernalkit
