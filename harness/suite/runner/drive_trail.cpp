#include "harness/suite/runner/drive_trail.hpp"

namespace kernalkit {
namespace {

// An instruction at either end of the code has only half of its surroundings in common with the ROM.
constexpr int reach = 16;
constexpr int least_likeness = 14;

}  // namespace

int DriveTrail::likeness(int address, int offset, const DriveRam& ram) const {
    const auto agree = [&](int distance) {
        const std::size_t here = address + distance;
        const std::size_t there = offset + distance;
        return here < ram.size() && there < kernal_.size() && ram[here] == kernal_[there];
    };
    if (!agree(0)) return 0;
    int count = 0;
    for (int distance = -reach; distance <= reach; ++distance) count += agree(distance) ? 1 : 0;
    return count;
}

std::optional<int> DriveTrail::locate(int address, const DriveRam& ram) {
    if (likeness(address, address + displacement_, ram) >= least_likeness) return address + displacement_;
    std::optional<int> best;
    for (int offset = 0, to_beat = least_likeness - 1; offset < std::ssize(kernal_); ++offset) {
        const int score = likeness(address, offset, ram);
        if (score <= to_beat) continue;
        to_beat = score;
        best = offset;
        displacement_ = offset - address;
    }
    return best;
}

void DriveTrail::operator()(std::uint16_t address, const DriveRam& ram) {
    if (previous_offset_) trail_->mark_way(kernal_start + *previous_offset_, address - previous_address_);
    previous_offset_.reset();
    if (address >= ram.size()) return;
    Origin& origin = origins_[address];
    if (origin.opcode != ram[address]) origin = {ram[address], locate(address, ram)};
    if (origin.offset) trail_->mark(kernal_start + *origin.offset, RomTrail::executed);
    previous_address_ = address;
    previous_offset_ = origin.offset;
}

}  // namespace kernalkit
