// The text screen that the VIC shows, read as a person would.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/machine/machine.hpp"

namespace kernalkit {

// 25 rows of UTF-8 without trailing spaces. Reversed characters read as plain ones.
std::vector<std::string> screen_rows(const Machine& machine);
// The rows down to the last that is not empty, each ended by a newline.
std::string screen_text(const Machine& machine);
bool screen_contains(const Machine& machine, std::string_view text);

// Runs, a frame at a time, until the screen shows `text`. False if `limit` cycles pass first, or the processor jams.
bool run_until_screen_shows(Machine& machine, std::string_view text, Cycle limit);

// Whether the editor is waiting for a key with its cursor on and nothing in the keyboard buffer.
bool awaits_input(const Machine& machine);
// Runs until it is: after power-on, that is READY. False as above.
bool run_until_input(Machine& machine, Cycle limit = 5'000'000);

}  // namespace kernalkit
