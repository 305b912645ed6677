// What is on a tape, as the `files` of a case's `tape` describe it (docs/tape.md).
#pragma once

#include <vector>

#include "harness/devices/tape/tap_file.hpp"
#include "harness/suite/cases/node.hpp"

namespace kernalkit {

Pulses parse_tape(const Node& files);
// The blocks that a writer of these files must record.
std::vector<Bytes> parse_tape_payloads(const Node& files);

}  // namespace kernalkit
