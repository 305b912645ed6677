// A track as the head meets it: sync marks, headers, data blocks and gaps, in group code recording.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "harness/devices/disk/disk_image.hpp"

namespace kernalkit {

// The five bits on the disk for each four of data.
inline constexpr std::array<std::uint8_t, 16> gcr_codes{0x0A, 0x0B, 0x12, 0x13, 0x0E, 0x0F, 0x16, 0x17,
                                                        0x09, 0x19, 0x1A, 0x1B, 0x0D, 0x1D, 0x1E, 0x15};

// Nothing, if the code stands for no data.
std::optional<int> decode_nibble(int code);

// The bytes that fit on a track at 300 rpm.
std::size_t gcr_track_size(int track);

// Where a sector lies, in bytes from the start of the track.
struct GcrPlace {
    std::size_t header_end;
    std::size_t data_end;
};
GcrPlace gcr_place(SectorAddress address);

// The 325 bytes that follow a data block's sync mark.
Bytes encode_block(const Sector& contents);

// A damaged sector is recorded so that a drive meets that error. One with a bad checksum has a wrong byte in it.
// A G64's track is its recording, with the sectors that have been written since.
Bytes encode_track(const DiskImage& disk, int track);

// What a 1541's head meets at a half-track, whose number is twice its track's. Where nothing is recorded, zeros.
GcrTrack track_under_head(const DiskImage& disk, int half_track);

// Puts the sectors that can be found in `gcr` into the image. They need not start on byte boundaries.
// A G64 also keeps the bits themselves.
void decode_track(const Bytes& gcr, int track, DiskImage& disk);

// Gives each sector of a G64 the contents and the damage that a 1541 would find in the recordings.
void decode_recordings(DiskImage& disk);

}  // namespace kernalkit
