// Gives every routine an address: the pinned ones theirs, and the others one in the gaps.
#pragma once

#include "harness/support/rom_map.hpp"
#include "tools/packer/layout.hpp"
#include "tools/packer/routines.hpp"

namespace kernalkit {

// Throws InputError with what does not fit, and by how much. More `rounds` search longer before giving up.
RomMap pack(const std::vector<Routine>& routines, const std::vector<Pin>& pins, int rounds = 40);

std::string linker_config(const RomMap& map);

}  // namespace kernalkit
