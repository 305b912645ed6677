#include "harness/devices/disk/disk_image.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kernalkit {
namespace {

constexpr std::size_t sector_size = std::tuple_size_v<Sector>;
constexpr SectorAddress directory_header{18, 0};
constexpr std::size_t id_offset = 0xA2;

// A D64's error byte is the disk controller's result: 1 for a good sector, 2 to 11 for errors 20 to 29.
constexpr int good_error_byte = 1;
constexpr int error_byte_to_number = 18;

constexpr std::array all_damage{Damage::no_header,     Damage::no_sync, Damage::no_data_block,
                                Damage::data_checksum, Damage::bad_gcr, Damage::header_checksum,
                                Damage::id_mismatch};

// Write errors and unknown codes say nothing about reading the sector, so they count as no damage.
Damage damage_or_none(int error_number) {
    for (const Damage damage : all_damage) {
        if (static_cast<int>(damage) == error_number) return damage;
    }
    return Damage::none;
}

std::size_t sector_count(int tracks) {
    std::size_t count = 0;
    for (int track = 1; track <= tracks; ++track) count += sectors_on_track(track);
    return count;
}

}  // namespace

bool spoils_header(Damage damage) {
    return damage == Damage::no_header || damage == Damage::no_sync || damage == Damage::header_checksum ||
           damage == Damage::id_mismatch;
}

Damage damage_from_error(int number) {
    const Damage damage = damage_or_none(number);
    if (damage == Damage::none) {
        throw InputError(fmt::format("{} is not a read error: use 20, 21, 22, 23, 24, 27 or 29", number));
    }
    return damage;
}

int speed_zone(int track) {
    if (track <= 17) return 3;
    if (track <= 24) return 2;
    return track <= 30 ? 1 : 0;
}

int sectors_on_track(int track) {
    constexpr std::array sectors_by_zone{17, 18, 19, 21};
    return sectors_by_zone[speed_zone(track)];
}

DiskImage::DiskImage(int tracks) {
    for (int track = 1; track <= tracks; ++track) tracks_.push_back(std::make_shared<Track>(sectors_on_track(track)));
}

DiskImage DiskImage::from_d64(const Bytes& d64, const std::string& file_name) {
    for (const int tracks : {standard_tracks, extended_tracks}) {
        const std::size_t sectors = sector_count(tracks);
        const bool has_error_bytes = d64.size() == sectors * (sector_size + 1);
        if (!has_error_bytes && d64.size() != sectors * sector_size) continue;

        DiskImage disk(0);
        std::size_t index = 0;
        for (int number = 1; number <= tracks; ++number) {
            Track track(sectors_on_track(number));
            for (Block& block : track) {
                std::copy_n(&d64[index * sector_size], sector_size, block.contents.begin());
                if (has_error_bytes) {
                    block.damage = damage_or_none(d64[sectors * sector_size + index] + error_byte_to_number);
                }
                ++index;
            }
            disk.tracks_.push_back(std::make_shared<Track>(std::move(track)));
        }
        const Sector header = disk.read(directory_header);
        disk.header_id = {header[id_offset], header[id_offset + 1]};
        disk.came_with_error_bytes_ = has_error_bytes;
        return disk;
    }
    throw InputError(
        fmt::format("{}: not a D64 image: it has {} bytes, where 35 tracks have 174848 and 40 have 196608 (175531 and "
                    "197376 with error bytes)",
                    file_name, d64.size()));
}

Bytes DiskImage::to_d64() const {
    Bytes d64;
    Bytes error_bytes;
    bool needs_error_bytes = came_with_error_bytes_;
    for (const auto& track : tracks_) {
        for (const Block& block : *track) {
            const bool damaged = block.damage != Damage::none;
            d64.insert(d64.end(), block.contents.begin(), block.contents.end());
            error_bytes.push_back(damaged ? static_cast<int>(block.damage) - error_byte_to_number : good_error_byte);
            needs_error_bytes = needs_error_bytes || damaged;
        }
    }
    if (needs_error_bytes) d64.insert(d64.end(), error_bytes.begin(), error_bytes.end());
    return d64;
}

bool DiskImage::contains(SectorAddress address) const {
    return address.track >= 1 && address.track <= tracks() && address.sector >= 0 &&
           address.sector < sectors_on_track(address.track);
}

const DiskImage::Block& DiskImage::block(SectorAddress address) const {
    return tracks_.at(address.track - 1)->at(address.sector);
}

Sector DiskImage::read(SectorAddress address) const { return block(address).contents; }

Damage DiskImage::damage(SectorAddress address) const { return block(address).damage; }

void DiskImage::write(SectorAddress address, const Sector& contents, Damage damage) {
    auto track = std::make_shared<Track>(*tracks_.at(address.track - 1));
    track->at(address.sector) = {contents, damage};
    tracks_[address.track - 1] = std::move(track);
}

void DiskImage::set_damage(SectorAddress address, Damage damage) { write(address, read(address), damage); }

}  // namespace kernalkit
