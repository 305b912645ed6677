#include "harness/devices/disk/gcr.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <optional>
#include <span>

#include "harness/devices/disk/file_system.hpp"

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

private:
    int bit() const { return gcr_[position_ / 8 % gcr_.size()] >> (7 - position_ % 8) & 1; }

    std::optional<int> nibble() {
        int code = 0;
        for (int count = 0; count < code_bits; ++count, ++position_) code = code << 1 | bit();
        const auto* found = std::ranges::find(gcr_codes, code);
        if (found == gcr_codes.end()) return std::nullopt;
        return found - gcr_codes.begin();
    }

    const Bytes& gcr_;
    std::size_t position_ = 0;
};

bool is_sound_header(const Bytes& header) {
    return header.size() == header_fields && header[mark] == header_mark &&
           parity(std::span(header).subspan(checksum)) == 0;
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

Bytes encode_track(const DiskImage& disk, int track) {
    Bytes gcr(gcr_track_size(track), gap_byte);
    for (int sector = 0; sector < sectors_on_track(track); ++sector) {
        encode_sector(disk, {track, sector}, &gcr[sector * sector_pitch(track)]);
    }
    std::rotate(gcr.begin(), gcr.end() - static_cast<std::ptrdiff_t>(track_skew(track)), gcr.end());
    return gcr;
}

void decode_track(const Bytes& gcr, int track, DiskImage& disk) {
    BitReader reader(gcr);
    while (reader.skip_sync()) {
        const Bytes header = reader.read(header_fields);
        if (!is_sound_header(header)) continue;
        const SectorAddress address{header[track_number], header[sector_number]};
        if (address.track != track || !disk.contains(address) || !reader.skip_sync()) continue;

        const DiskId id{header[first_id], header[second_id]};
        if (address == bam_sector) disk.header_id = id;
        if (disk.damage(address) == Damage::id_mismatch && id != disk.header_id) continue;

        Sector contents;
        const Bytes data = reader.read(1 + contents.size() + 1);
        if (data.size() == 1 + contents.size() + 1 && data[0] == data_mark && parity(std::span(data).subspan(1)) == 0) {
            std::copy_n(&data[1], contents.size(), contents.begin());
            disk.write(address, contents);
        } else if (disk.damage(address) == Damage::none) {
            disk.set_damage(address, Damage::data_checksum);
        }
    }
}

}  // namespace kernalkit
