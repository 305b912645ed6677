#include "harness/devices/disk/gcr.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <optional>
#include <span>

#include "harness/devices/disk/disk_layout.hpp"

namespace kernalkit {
namespace {

constexpr int code_bits = 5;
constexpr int shortest_sync_bits = 10;

constexpr std::uint8_t header_mark = 0x08;
constexpr std::uint8_t data_mark = 0x07;
constexpr std::uint8_t sync_byte = 0xFF;
constexpr std::uint8_t gap_byte = 0x55;

constexpr std::size_t sync_size = 5;
constexpr std::size_t header_size = 10;
constexpr std::size_t header_gap = 9;
constexpr std::size_t data_size = 325;
constexpr std::size_t header_end = sync_size + header_size;
constexpr std::size_t data_start = header_end + header_gap + sync_size;
constexpr std::size_t data_end = data_start + data_size;
constexpr std::size_t damaged_byte = 100;  // of a data block

// A header before encoding, without its two bytes of padding.
enum HeaderField : std::uint8_t { mark, checksum, sector_number, track_number, second_id, first_id, header_fields };

std::size_t sector_pitch(int track) {
    constexpr std::array gap_by_zone{9, 12, 17, 8};
    return data_end + gap_by_zone[speed_zone(track)];
}

// Formatting goes straight on from one track to the next, so each starts later by the time that the head takes to
// step: 100 parts in 270 of a turn, as VICE also lays out a D64.
std::size_t track_skew(int track) {
    std::size_t skew = 0;
    for (int number = 1; number <= track; ++number) {
        const std::size_t formatted = (sectors_on_track(number) - 1) * sector_pitch(number) + data_end;
        skew = (skew + formatted + gcr_track_size(number) * 100 / 270) % gcr_track_size(number);
    }
    return skew;
}

std::uint8_t parity(std::span<const std::uint8_t> bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), 0, std::bit_xor{});
}

void encode(const Bytes& plain, std::uint8_t* out) {
    std::uint32_t pending = 0;
    int bits = 0;
    for (const std::uint8_t byte : plain) {
        pending = pending << 2 * code_bits | gcr_codes[byte >> 4] << code_bits | gcr_codes[byte & 0x0F];
        for (bits += 2 * code_bits; bits >= 8; bits -= 8) *out++ = pending >> (bits - 8);
    }
}

Bytes plain_header(SectorAddress address, DiskId id, Damage damage) {
    Bytes header(header_fields);
    header[mark] = damage == Damage::no_header ? 0 : header_mark;
    header[sector_number] = address.sector;
    header[track_number] = address.track;
    header[second_id] = id[1];
    header[first_id] = damage == Damage::id_mismatch ? ~id[0] : id[0];
    header[checksum] = parity(std::span(header).subspan(sector_number)) ^ (damage == Damage::header_checksum ? 1 : 0);
    header.insert(header.end(), {0x0F, 0x0F});
    return header;
}

Bytes plain_data(const Sector& contents, Damage damage) {
    Bytes data{damage == Damage::no_data_block ? std::uint8_t{0} : data_mark};
    data.insert(data.end(), contents.begin(), contents.end());
    data.insert(data.end(), {parity(contents), 0, 0});
    if (damage == Damage::data_checksum) data[damaged_byte] ^= 0x10;
    return data;
}

void encode_sector(const DiskImage& disk, SectorAddress address, std::uint8_t* out) {
    const Damage damage = disk.damage(address);
    if (damage != Damage::no_sync) {
        std::fill_n(out, sync_size, sync_byte);
        std::fill_n(out + data_start - sync_size, sync_size, sync_byte);
    }
    encode(plain_header(address, disk.header_id, damage), out + sync_size);
    encode(plain_data(disk.read(address), damage), out + data_start);
    if (damage == Damage::bad_gcr) out[data_start + damaged_byte] = 0;
}

// Reads a track round and round.
class BitReader {
public:
    explicit BitReader(const Bytes& gcr) : gcr_(gcr) {}

    // False once it has been round often enough to have seen the sector that spans the track's start.
    bool skip_sync() {
        for (int ones = 0; position_ < (gcr_.size() + 2 * data_end) * 8; ++position_) {
            if (bit() == 0 && ones >= shortest_sync_bits) return true;
            ones = bit() == 1 ? ones + 1 : 0;
        }
        return false;
    }

    // Stops short at a code that stands for nothing.
    Bytes read(std::size_t count) {
        Bytes plain;
        while (plain.size() < count) {
            const std::optional<int> high = nibble();
            const std::optional<int> low = nibble();
            if (!high || !low) break;
            plain.push_back(*high << 4 | *low);
        }
        return plain;
    }

    std::size_t position() const { return position_; }

private:
    int bit() const { return gcr_[position_ / 8 % gcr_.size()] >> (7 - position_ % 8) & 1; }

    std::optional<int> nibble() {
        int code = 0;
        for (int count = 0; count < code_bits; ++count, ++position_) code = code << 1 | bit();
        return decode_nibble(code);
    }

    const Bytes& gcr_;
    std::size_t position_ = 0;
};

struct FoundSector {
    int number;
    DiskId id;
    bool header_is_sound;
    std::size_t data_position;  // in bits
    Damage data_damage;
    Sector contents{};
};

// Reads what follows the next sync mark, with a copy of the reader: it may be the next header.
FoundSector sector_after(const Bytes& header, BitReader reader) {
    const bool has_sync = reader.skip_sync();
    FoundSector found{header[sector_number],
                      {header[first_id], header[second_id]},
                      parity(std::span(header).subspan(checksum)) == 0,
                      reader.position(),
                      Damage::no_data_block};
    const std::size_t block_size = 1 + found.contents.size() + 1;
    const Bytes data = reader.read(block_size);
    if (!has_sync || data.empty() || data[0] != data_mark) return found;
    std::copy_n(data.begin() + 1, std::min(found.contents.size(), data.size() - 1), found.contents.begin());
    const bool is_sound = data.size() == block_size && parity(std::span(data).subspan(1)) == 0;
    found.data_damage = is_sound ? Damage::none : Damage::data_checksum;
    return found;
}

// In the order in which they pass the head.
std::vector<FoundSector> find_sectors(const Bytes& gcr, int track) {
    std::vector<FoundSector> sectors;
    for (BitReader reader(gcr); reader.skip_sync();) {
        const Bytes header = reader.read(header_fields);
        if (header.size() == header_fields && header[mark] == header_mark && header[track_number] == track &&
            header[sector_number] < sectors_on_track(track)) {
            sectors.push_back(sector_after(header, reader));
        }
    }
    return sectors;
}

Damage damage_of(const FoundSector& sector, DiskId id) {
    if (!sector.header_is_sound) return Damage::header_checksum;
    return sector.id == id ? sector.data_damage : Damage::id_mismatch;
}

// Of the sectors with this number, the first that can be read, or else the first. Null if there is none.
const FoundSector* best_of(const std::vector<FoundSector>& sectors, int number, DiskId id) {
    const FoundSector* best = nullptr;
    for (const FoundSector& sector : sectors) {
        if (sector.number != number) continue;
        if (damage_of(sector, id) == Damage::none) return &sector;
        if (best == nullptr) best = &sector;
    }
    return best;
}

void overwrite_bits(Bytes& gcr, std::size_t position, const Bytes& bits) {
    for (std::size_t index = 0; index < bits.size() * 8; ++index, ++position) {
        const std::uint8_t mask = 0x80 >> position % 8;
        std::uint8_t& byte = gcr[position / 8 % gcr.size()];
        byte = (bits[index / 8] << index % 8 & 0x80) != 0 ? byte | mask : byte & ~mask;
    }
}

// As a drive writes: only the data blocks change, in their places.
Bytes with_written_sectors(Bytes gcr, const DiskImage& disk, int track) {
    const std::vector<FoundSector> sectors = find_sectors(gcr, track);
    for (SectorAddress address{track, 0}; disk.contains(address); ++address.sector) {
        const FoundSector* found = best_of(sectors, address.sector, disk.header_id);
        if (found == nullptr || disk.damage(address) != Damage::none) continue;
        if (found->data_damage == Damage::none && found->contents == disk.read(address)) continue;
        Bytes block(data_size);
        encode(plain_data(disk.read(address), Damage::none), block.data());
        overwrite_bits(gcr, found->data_position, block);
    }
    return gcr;
}

// A 1541's head reaches neither the second side of a 1571's disk, nor anything on a 1581's.
bool is_in_reach(const DiskImage& disk, int track) {
    if (disk.format() == DiskFormat::d81) return false;
    return track <= (disk.format() == DiskFormat::d71 ? DiskImage::standard_tracks : disk.tracks());
}

bool is_formatted(const DiskImage& disk, int track) {
    if (!is_in_reach(disk, track)) return false;
    return disk.format() != DiskFormat::g64 || disk.damage({track, 0}) != Damage::no_sync;
}

}  // namespace

std::size_t gcr_track_size(int track) {
    constexpr std::size_t microseconds_per_turn = 200'000;
    return microseconds_per_turn / (32 - 2 * speed_zone(track));
}

GcrPlace gcr_place(SectorAddress address) {
    const std::size_t start = track_skew(address.track) + address.sector * sector_pitch(address.track);
    const std::size_t size = gcr_track_size(address.track);
    return {(start + header_end) % size, (start + data_end) % size};
}

std::optional<int> decode_nibble(int code) {
    const auto* found = std::ranges::find(gcr_codes, code);
    if (found == gcr_codes.end()) return std::nullopt;
    return found - gcr_codes.begin();
}

Bytes encode_block(const Sector& contents) {
    Bytes gcr(data_size);
    encode(plain_data(contents, Damage::none), gcr.data());
    return gcr;
}

Bytes encode_track(const DiskImage& disk, int track) {
    if (const GcrTrack* recording = disk.recording(2 * track)) {
        return with_written_sectors(recording->bytes, disk, track);
    }
    if (!is_formatted(disk, track)) return Bytes(gcr_track_size(track));
    Bytes gcr(gcr_track_size(track), gap_byte);
    for (int sector = 0; sector < sectors_on_track(track); ++sector) {
        encode_sector(disk, {track, sector}, &gcr[sector * sector_pitch(track)]);
    }
    std::rotate(gcr.begin(), gcr.end() - static_cast<std::ptrdiff_t>(track_skew(track)), gcr.end());
    return gcr;
}

GcrTrack track_under_head(const DiskImage& disk, int half_track) {
    const int track = half_track / 2;
    const GcrTrack* recording = disk.recording(half_track);
    const int zone = recording != nullptr ? recording->speed_zone : speed_zone(track);
    if (half_track % 2 == 0) return {encode_track(disk, track), zone};
    return recording != nullptr ? *recording : GcrTrack{Bytes(gcr_track_size(track)), zone};
}

void decode_track(const Bytes& gcr, int track, DiskImage& disk) {
    if (!is_in_reach(disk, track)) return;
    if (disk.format() == DiskFormat::g64) {
        const GcrTrack* before = disk.recording(2 * track);
        disk.record(2 * track, {gcr, before != nullptr ? before->speed_zone : speed_zone(track)});
    }
    for (const FoundSector& found : find_sectors(gcr, track)) {
        if (!found.header_is_sound) continue;
        const SectorAddress address{track, found.number};
        if (address == bam_sector) disk.header_id = found.id;
        if (disk.damage(address) == Damage::id_mismatch && found.id != disk.header_id) continue;

        if (found.data_damage == Damage::none) {
            disk.write(address, found.contents);
        } else if (disk.damage(address) == Damage::none) {
            disk.set_damage(address, Damage::data_checksum);
        }
    }
}

void decode_recordings(DiskImage& disk) {
    if (const GcrTrack* directory = disk.recording(2 * directory_track)) {
        for (const FoundSector& found : find_sectors(directory->bytes, directory_track)) {
            if (found.header_is_sound && found.number == bam_sector.sector) disk.header_id = found.id;
        }
    }
    for (int track = 1; track <= disk.tracks(); ++track) {
        const GcrTrack* recording = disk.recording(2 * track);
        const bool has_sync = recording != nullptr && BitReader(recording->bytes).skip_sync();
        const auto sectors = has_sync ? find_sectors(recording->bytes, track) : std::vector<FoundSector>();
        for (SectorAddress address{track, 0}; disk.contains(address); ++address.sector) {
            if (const FoundSector* found = best_of(sectors, address.sector, disk.header_id)) {
                disk.write(address, found->contents, damage_of(*found, disk.header_id));
            } else {
                disk.set_damage(address, has_sync ? Damage::no_header : Damage::no_sync);
            }
        }
    }
}

}  // namespace kernalkit
