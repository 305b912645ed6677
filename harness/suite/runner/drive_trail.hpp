#pragma once

#include <optional>
#include <vector>

#include "harness/devices/drive/drive_memory.hpp"
#include "harness/suite/runner/rom_trail.hpp"

namespace kernalkit {

// Marks the code that a drive executes in the trail of the KERNAL that uploaded it. An instruction's origin is the
// place in the ROM whose surroundings are most like its own.
class DriveTrail {
public:
    DriveTrail(Bytes kernal, RomTrail& trail) : kernal_(std::move(kernal)), trail_(&trail) {}

    // Before each instruction.
    void operator()(std::uint16_t address, const DriveRam& ram);

private:
    struct Origin {
        int opcode = -1;  // when it was looked up
        std::optional<int> offset;
    };

    int likeness(int address, int offset, const DriveRam& ram) const;
    std::optional<int> locate(int address, const DriveRam& ram);

    Bytes kernal_;
    RomTrail* trail_;
    std::vector<Origin> origins_ = std::vector<Origin>(std::tuple_size_v<DriveRam>);
    int displacement_ = 0;  // of the latest origin from its address
    int previous_address_ = 0;
    std::optional<int> previous_offset_;
};

}  // namespace kernalkit
