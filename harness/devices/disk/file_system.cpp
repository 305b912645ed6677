#include "harness/devices/disk/file_system.hpp"

#include <algorithm>

namespace kernalkit {
namespace {

constexpr int last_track = DiskImage::standard_tracks;
constexpr int file_interleave = 10;
constexpr int directory_interleave = 3;

// The header sector. Each track has four bytes in it: a count of free sectors, then a bit for each.
constexpr std::size_t bam_bytes_per_track = 4;
constexpr std::size_t format_offset = 2;
constexpr std::size_t disk_name_offset = 0x90;
constexpr std::size_t disk_id_offset = 0xA2;
constexpr std::size_t id_and_format_size = 5;

// A directory entry.
constexpr int slots_per_sector = 8;
constexpr std::size_t slot_size = 32;
constexpr std::size_t type_offset = 2;
constexpr std::size_t first_sector_offset = 3;
constexpr std::size_t name_offset = 5;
constexpr std::size_t blocks_offset = 30;
constexpr std::uint8_t closed_flag = 0x80;
constexpr std::uint8_t locked_flag = 0x40;
constexpr std::uint8_t type_mask = 0x07;

constexpr Sector empty_directory_sector{0, 0xFF};

std::string padded(std::string name) {
    name.resize(longest_file_name, name_padding);
    return name;
}

void set_link(Sector& sector, SectorAddress next) {
    sector[0] = next.track;
    sector[1] = next.sector;
}

DirectoryEntry parse_entry(const Sector& sector, SectorAddress address, int slot) {
    const std::uint8_t* bytes = &sector[slot * slot_size];
    const std::uint8_t* name = bytes + name_offset;
    return {
        .name = {name, std::find(name, name + longest_file_name, static_cast<std::uint8_t>(name_padding))},
        .type = static_cast<FileType>(bytes[type_offset] & type_mask),
        .closed = (bytes[type_offset] & closed_flag) != 0,
        .locked = (bytes[type_offset] & locked_flag) != 0,
        .first = {bytes[first_sector_offset], bytes[first_sector_offset + 1]},
        .blocks = bytes[blocks_offset] | bytes[blocks_offset + 1] << 8,
        .listed_in = address,
        .slot = slot,
    };
}

bool slot_is_used(const Sector& sector, int slot) { return sector[slot * slot_size + type_offset] != 0; }

// The header's own link is not followed: the directory always starts in the same place.
std::vector<SectorAddress> directory_sectors(const DiskImage& disk) {
    return follow_chain(disk, first_directory_sector).sectors;
}

void require_sector(const DiskImage& disk, SectorAddress address) {
    if (!disk.contains(address)) throw DosStatus{DosCode::illegal_track_or_sector, address};
}

}  // namespace

Sector read_sector(const DiskImage& disk, SectorAddress address) {
    require_sector(disk, address);
    const Damage damage = disk.damage(address);
    if (damage != Damage::none) throw DosStatus{static_cast<DosCode>(damage), address};
    return disk.read(address);
}

void write_sector(DiskImage& disk, SectorAddress address, const Sector& contents) {
    require_sector(disk, address);
    if (disk.write_protected) throw DosStatus{DosCode::write_protect_on, address};
    // Writing renews the data block, but has to find the header first.
    const Damage damage = disk.damage(address);
    if (spoils_header(damage)) throw DosStatus{static_cast<DosCode>(damage), address};
    disk.write(address, contents);
}

std::size_t end_of_data(const Sector& sector) {
    const SectorAddress link = link_of(sector);
    return link.track == 0 ? std::max<std::size_t>(link.sector + 1, link_size) : sector.size();
}

Chain follow_chain(const DiskImage& disk, SectorAddress first) {
    Chain chain;
    for (SectorAddress address = first; address.track != 0; address = link_of(disk.read(address))) {
        if (!disk.contains(address) || std::ranges::count(chain.sectors, address) != 0) {
            chain.sound = false;
            break;
        }
        chain.sectors.push_back(address);
    }
    return chain;
}

Bytes read_chain(const DiskImage& disk, SectorAddress first) {
    const Chain chain = follow_chain(disk, first);
    Bytes contents;
    for (const SectorAddress address : chain.sectors) {
        const Sector sector = read_sector(disk, address);
        contents.insert(contents.end(), sector.begin() + link_size, sector.begin() + end_of_data(sector));
    }
    if (!chain.sound) {
        throw DosStatus{DosCode::illegal_track_or_sector,
                        chain.sectors.empty() ? first : link_of(disk.read(chain.sectors.back()))};
    }
    return contents;
}

Bam::Bam(const DiskImage& disk) : sector_(read_sector(disk, bam_sector)) {}

Bam::Bam(const std::string& disk_name, DiskId id) {
    set_link(sector_, first_directory_sector);
    sector_[format_offset] = 'A';
    std::string label = padded(disk_name) + "\xA0\xA0";
    label.append(id.begin(), id.end()).append(1, name_padding).append("2A").append(4, name_padding);
    std::ranges::copy(label, &sector_[disk_name_offset]);
    free_all();
    mark(first_directory_sector, false);
}

void Bam::store(DiskImage& disk) const { write_sector(disk, bam_sector, sector_); }

bool Bam::is_free(SectorAddress address) const {
    if (address.track > last_track) return false;
    return (sector_[address.track * bam_bytes_per_track + 1 + address.sector / 8] >> address.sector % 8 & 1) != 0;
}

void Bam::mark(SectorAddress address, bool free) {
    if (address.track > last_track || is_free(address) == free) return;
    std::uint8_t* track = &sector_[address.track * bam_bytes_per_track];
    track[0] += free ? 1 : -1;
    track[1 + address.sector / 8] ^= 1 << address.sector % 8;
}

void Bam::free_all() {
    std::fill_n(&sector_[bam_bytes_per_track], last_track * bam_bytes_per_track, 0);
    for (int track = 1; track <= last_track; ++track) {
        for (int sector = 0; sector < sectors_on_track(track); ++sector) mark({track, sector}, true);
    }
    mark(bam_sector, false);
}

int Bam::blocks_free() const {
    int blocks = 0;
    for (int track = 1; track <= last_track; ++track) {
        if (track != directory_track) blocks += sector_[track * bam_bytes_per_track];
    }
    return blocks;
}

SectorAddress Bam::next_free(SectorAddress from) const {
    for (; from.track <= last_track; from = {from.track + 1, 0}) {
        for (; from.sector < sectors_on_track(from.track); ++from.sector) {
            if (is_free(from)) return from;
        }
    }
    return {};
}

std::optional<SectorAddress> Bam::allocate_on(int track, int from_sector) {
    const int sectors = sectors_on_track(track);
    for (int tried = 0; tried < sectors; ++tried) {
        const SectorAddress address{track, (from_sector + tried) % sectors};
        if (is_free(address)) {
            mark(address, false);
            return address;
        }
    }
    return std::nullopt;
}

SectorAddress Bam::allocate_first() {
    for (int distance = 1; distance < directory_track; ++distance) {
        for (const int track : {directory_track - distance, directory_track + distance}) {
            if (const auto address = allocate_on(track, 0)) return *address;
        }
    }
    throw DosStatus{DosCode::disk_full};
}

// A file moves away from the directory. At the edge of the disk it starts again on the other side.
SectorAddress Bam::allocate_after(SectorAddress previous) {
    const bool is_directory = previous.track == directory_track;
    auto [track, sector] = previous;
    for (int edges_reached = 0; edges_reached < 3;) {
        int wanted = sector + (is_directory ? directory_interleave : file_interleave);
        if (wanted >= sectors_on_track(track)) wanted = std::max(wanted - sectors_on_track(track) - 1, 0);
        if (const auto address = allocate_on(track, wanted)) return *address;
        if (is_directory) break;

        track += track < directory_track ? -1 : 1;
        if (track < 1 || track > last_track) {
            track = track < 1 ? directory_track + 1 : directory_track - 1;
            sector = 0;
            ++edges_reached;
        }
    }
    throw DosStatus{DosCode::disk_full};
}

std::string Bam::padded_disk_name() const {
    return {&sector_[disk_name_offset], &sector_[disk_name_offset + longest_file_name]};
}

std::string Bam::id_and_format() const {
    return {&sector_[disk_id_offset], &sector_[disk_id_offset + id_and_format_size]};
}

void write_empty_directory(DiskImage& disk, const std::string& disk_name, DiskId id) {
    Bam(disk_name, id).store(disk);
    write_sector(disk, first_directory_sector, empty_directory_sector);
}

std::vector<DirectoryEntry> read_directory(const DiskImage& disk, std::optional<std::string_view> until) {
    std::vector<DirectoryEntry> entries;
    bool found = false;
    for (const SectorAddress address : directory_sectors(disk)) {
        const Sector sector = read_sector(disk, address);
        for (int slot = 0; slot < slots_per_sector; ++slot) {
            if (!slot_is_used(sector, slot)) continue;
            entries.push_back(parse_entry(sector, address, slot));
            found = found || (until && name_matches(*until, entries.back().name));
        }
        if (found) break;
    }
    return entries;
}

std::optional<DirectoryEntry> find_entry(const DiskImage& disk, std::string_view pattern) {
    for (const DirectoryEntry& entry : read_directory(disk, pattern)) {
        if (name_matches(pattern, entry.name)) return entry;
    }
    return std::nullopt;
}

void add_entry(DiskImage& disk, DirectoryEntry& entry) {
    const std::vector<SectorAddress> sectors = directory_sectors(disk);
    for (const SectorAddress address : sectors) {
        const Sector sector = read_sector(disk, address);
        entry.listed_in = address;
        for (entry.slot = 0; entry.slot < slots_per_sector; ++entry.slot) {
            if (!slot_is_used(sector, entry.slot)) return write_entry(disk, entry);
        }
    }
    Bam bam(disk);
    entry.listed_in = bam.allocate_after({directory_track, sectors.back().sector});
    entry.slot = 0;
    write_sector(disk, entry.listed_in, empty_directory_sector);
    Sector last = read_sector(disk, sectors.back());
    set_link(last, entry.listed_in);
    write_sector(disk, sectors.back(), last);
    bam.store(disk);
    write_entry(disk, entry);
}

void write_entry(DiskImage& disk, const DirectoryEntry& entry) {
    Sector sector = read_sector(disk, entry.listed_in);
    std::uint8_t* bytes = &sector[entry.slot * slot_size];
    if (!slot_is_used(sector, entry.slot)) std::fill(bytes + type_offset, bytes + slot_size, 0);
    bytes[type_offset] =
        static_cast<int>(entry.type) | (entry.closed ? closed_flag : 0) | (entry.locked ? locked_flag : 0);
    bytes[first_sector_offset] = entry.first.track;
    bytes[first_sector_offset + 1] = entry.first.sector;
    std::ranges::copy(padded(entry.name), bytes + name_offset);
    bytes[blocks_offset] = entry.blocks & 0xFF;
    bytes[blocks_offset + 1] = entry.blocks >> 8;
    write_sector(disk, entry.listed_in, sector);
}

void free_chain(DiskImage& disk, SectorAddress first) {
    Bam bam(disk);
    for (const SectorAddress address : follow_chain(disk, first).sectors) bam.mark(address, true);
    bam.store(disk);
}

void scratch(DiskImage& disk, const DirectoryEntry& entry) {
    Sector sector = read_sector(disk, entry.listed_in);
    sector[entry.slot * slot_size + type_offset] = 0;
    write_sector(disk, entry.listed_in, sector);
    if (entry.closed) free_chain(disk, entry.first);
}

bool name_matches(std::string_view pattern, std::string_view name) {
    pattern = pattern.substr(0, longest_file_name);
    for (std::size_t index = 0; index < pattern.size(); ++index) {
        if (pattern[index] == '*') return true;
        if (index == name.size() || (pattern[index] != '?' && pattern[index] != name[index])) return false;
    }
    return pattern.size() == name.size();
}

FileWriter FileWriter::create(DiskImage& disk, const std::string& name, FileType type,
                              const std::optional<DirectoryEntry>& replaced) {
    FileWriter writer;
    Bam bam(disk);
    writer.address_ = bam.allocate_first();
    if (replaced) {
        writer.entry_ = *replaced;
        writer.replaced_chain_ = replaced->first;
    }
    writer.entry_.name = name.substr(0, longest_file_name);
    writer.entry_.type = type;
    writer.entry_.first = writer.address_;
    writer.entry_.blocks = 0;
    if (!replaced) {
        add_entry(disk, writer.entry_);
        bam = Bam(disk);  // the directory may have grown
        bam.mark(writer.address_, false);
    }
    bam.store(disk);
    return writer;
}

FileWriter FileWriter::append(DiskImage& disk, const DirectoryEntry& entry) {
    const Chain chain = follow_chain(disk, entry.first);
    if (!chain.sound || chain.sectors.empty()) throw DosStatus{DosCode::illegal_track_or_sector, entry.first};
    FileWriter writer;
    writer.entry_ = entry;
    writer.entry_.blocks = static_cast<int>(chain.sectors.size()) - 1;
    writer.address_ = chain.sectors.back();
    writer.sector_ = read_sector(disk, writer.address_);
    writer.position_ = end_of_data(writer.sector_);
    return writer;
}

void FileWriter::start_next_sector(DiskImage& disk) {
    Bam bam(disk);
    const SectorAddress next = bam.allocate_after(address_);
    set_link(sector_, next);
    write_sector(disk, address_, sector_);
    bam.store(disk);
    ++entry_.blocks;
    address_ = next;
    sector_ = {};
    position_ = link_size;
}

void FileWriter::put_all(DiskImage& disk, const Bytes& bytes) {
    for (const std::uint8_t byte : bytes) {
        if (is_full()) start_next_sector(disk);
        put(byte);
    }
}

void FileWriter::close(DiskImage& disk) {
    if (position_ == link_size) put('\r');  // the format has no empty files
    set_link(sector_, {0, static_cast<int>(position_) - 1});
    write_sector(disk, address_, sector_);
    ++entry_.blocks;
    entry_.closed = true;
    write_entry(disk, entry_);
    if (replaced_chain_) free_chain(disk, *replaced_chain_);
}

}  // namespace kernalkit
