// The sectors of a 1541 disk, and the D64 file that holds them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "harness/support/files.hpp"

namespace kernalkit {

using Sector = std::array<std::uint8_t, 256>;
using DiskId = std::array<std::uint8_t, 2>;

struct SectorAddress {
    int track = 0;  // from 1
    int sector = 0;
    bool operator==(const SectorAddress&) const = default;
};

// What is wrong with a sector, by the error number that the DOS reports for it.
enum class Damage : std::uint8_t {
    none = 0,
    no_header = 20,
    no_sync = 21,
    no_data_block = 22,
    data_checksum = 23,
    bad_gcr = 24,
    header_checksum = 27,
    id_mismatch = 29,
};

// Whether a drive fails before it gets to the sector's data.
bool spoils_header(Damage damage);

// The damage with this DOS error number. Throws InputError if there is none.
Damage damage_from_error(int number);

// The recording density, from 3 on the outermost tracks to 0 on the innermost.
int speed_zone(int track);
int sectors_on_track(int track);

// Copies share their tracks until one is written, so copying is cheap.
class DiskImage {
public:
    static constexpr int standard_tracks = 35;
    static constexpr int extended_tracks = 40;
    static constexpr std::size_t largest_d64_size = 197376;

    // Sectors full of zeros; format_disk() makes a usable disk.
    explicit DiskImage(int tracks = standard_tracks);

    // Takes 35 or 40 tracks, with or without error bytes. Throws InputError, naming `file_name`.
    static DiskImage from_d64(const Bytes& d64, const std::string& file_name);
    // Has error bytes if a sector is damaged, or if the image came with them.
    Bytes to_d64() const;

    int tracks() const { return static_cast<int>(tracks_.size()); }
    bool contains(SectorAddress address) const;

    // These throw std::out_of_range for a sector that the disk does not contain.
    Sector read(SectorAddress address) const;
    Damage damage(SectorAddress address) const;
    void write(SectorAddress address, const Sector& contents, Damage damage = Damage::none);
    void set_damage(SectorAddress address, Damage damage);

    DiskId header_id{};  // recorded in front of every sector; a D64 keeps only the directory's copy
    bool write_protected = false;

private:
    struct Block {
        Sector contents{};
        Damage damage = Damage::none;
    };
    using Track = std::vector<Block>;

    const Block& block(SectorAddress address) const;

    std::vector<std::shared_ptr<const Track>> tracks_;
    bool came_with_error_bytes_ = false;
};

}  // namespace kernalkit
