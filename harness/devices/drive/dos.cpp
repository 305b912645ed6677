#include "harness/devices/drive/dos.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "harness/devices/disk/directory_listing.hpp"
#include "harness/devices/drive/dos_syntax.hpp"

namespace kernalkit {
namespace {

constexpr std::size_t longest_command = 41;
using drive_ram::bam_buffer;
constexpr std::uint16_t used_buffers = 0x024F;  // a bit for each; those that do not exist are set
constexpr std::uint8_t absent_buffers = 0xE0;

// In the order in which a 1541 hands them out. It has room for three files.
const std::vector<int> file_buffers{1, 0, 2};
const std::vector<int> direct_buffers{3, 2, 1, 0};

}  // namespace

Dos::Dos(const DriveModel& model, int device_number) : model_(&model), device_number_(device_number) { restart(); }

void Dos::restart() {
    channels_.clear();
    text_.clear();
    naming_ = bam_overwritten_ = has_read_bam_ = false;
    ram_ = {};
    ram_[drive_ram::disk_changed] = 1;
    ram_[drive_ram::listen_address] = bus_command::listen + device_number_;
    ram_[drive_ram::talk_address] = bus_command::talk + device_number_;
    note_free_channels();
    set_status({DosCode::dos_version});
}

void Dos::set_status(const DosStatus& status) {
    status_ = status;
    const std::string text = status.text(std::string(model_->version)) + '\r';
    answer_ = {.bytes = {text.begin(), text.end()}};
}

// A failure shows in the status, and closes the channel without a trace on the disk. A relative file stays open.
template <typename Operation>
void Dos::attempt(Operation operation) {
    try {
        operation();
    } catch (const DosStatus& failure) {
        set_status(failure);
        if (selected_relative_file() == nullptr) channels_.erase(channel_);
    }
    note_free_channels();
    note_bam();
}

DiskImage& Dos::ready_disk() {
    if (!disk) throw DosStatus{DosCode::drive_not_ready};
    if (std::exchange(bam_overwritten_, false) && ram_[drive_ram::disk_changed] == 0) {
        effects_.complaint = "the disk was used after the BAM's buffer had been overwritten";
    }
    if (std::exchange(ram_[drive_ram::disk_changed], 0) != 0) effects_.accesses.push_back({bam_sector});
    has_read_bam_ = true;
    return *disk;
}

Dos::Channel* Dos::selected() {
    const auto found = channels_.find(channel_);
    if (found == channels_.end()) return nullptr;
    if (std::exchange(found->second.overwritten, false)) {
        effects_.complaint = fmt::format("channel {} was used after its buffer had been overwritten", channel_);
    }
    return &found->second;
}

RelativeFile* Dos::selected_relative_file() {
    Channel* channel = selected();
    return channel == nullptr ? nullptr : std::get_if<RelativeFile>(&channel->state);
}

Dos::Effects Dos::take_effects() { return std::exchange(effects_, {}); }

void Dos::note_access(SectorAddress address, Access kind) {
    const DiskImage& image = ready_disk();
    if (!image.contains(address)) return;
    // The head is in the same place for both sides of a 1571's disk.
    if (image.format() == DiskFormat::d71) address.track = (address.track - 1) % DiskImage::standard_tracks + 1;
    effects_.accesses.push_back({address, kind});
    if (kind == Access::write && address == bam_sector) ram_[bam_is_dirty] = 0;
    note_header(ram_, image.header_id, address);
}

void Dos::note_chain(SectorAddress first, Access kind) {
    for (const SectorAddress address : follow_chain(ready_disk(), first).sectors) note_access(address, kind);
}

void Dos::note_directory_update() {
    note_access(layout().directory());
    note_access(layout().directory(), Access::write);
    note_access(layout().header(), Access::write);
}

void Dos::note_free_channels() {
    constexpr std::array<std::uint8_t, 5> by_number_open{0b1111, 0b1101, 0b1001, 0b0001, 0b0000};
    ram_[drive_ram::free_channels] = by_number_open[std::min(channels_.size(), by_number_open.size() - 1)];
    ram_[used_buffers] = absent_buffers | (has_read_bam_ ? 1 << bam_buffer : 0);
    for (const auto& [number, channel] : channels_) ram_[used_buffers] |= 1 << channel.buffer;
}

void Dos::note_overwritten(int buffer) {
    if (model_->uploaded_code != UploadedCode::runs) return;
    if (buffer == bam_buffer) bam_overwritten_ = true;
    for (auto& [number, channel] : channels_) {
        const auto* writer = std::get_if<FileWriter>(&channel.state);
        const bool keeps_nothing = std::holds_alternative<Direct>(channel.state) || (writer && writer->is_empty());
        if (channel.buffer == buffer && !keeps_nothing) channel.overwritten = true;
    }
}

void Dos::adopt_ram(const DriveRam& changed) {
    for (int buffer = 0; buffer < drive_ram::buffer_count; ++buffer) {
        const std::uint16_t start = drive_ram::buffer(buffer);
        if (!std::equal(&ram_[start], &ram_[start] + sizeof(Sector), &changed[start])) note_overwritten(buffer);
    }
    ram_ = changed;
    const std::optional<Sector> bam = bam_on_disk();
    if (bam && std::equal(bam->begin(), bam->end(), &ram_[drive_ram::buffer(bam_buffer)])) {
        bam_overwritten_ = false;
        has_read_bam_ = true;
    }
}

void Dos::end_written_file(bool is_whole) {
    auto closing = channels_.extract(save_channel);
    auto* writer = closing ? std::get_if<FileWriter>(&closing.mapped().state) : nullptr;
    if (writer == nullptr) {
        effects_.complaint = "uploaded code wrote a file that was not open";
        return;
    }
    channel_ = save_channel;
    bam_overwritten_ = false;
    attempt([&] {
        if (ram_[drive_ram::disk_changed] != 0) throw DosStatus{static_cast<DosCode>(Damage::no_sync)};
        Sector bam;
        std::copy_n(&ram_[drive_ram::buffer(bam_buffer)], bam.size(), bam.begin());
        write_sector(ready_disk(), bam_sector, bam);
        if (!is_whole) throw DosStatus{DosCode::disk_full};
        writer->enter_as_closed(ready_disk(), ram_[drive_ram::save_block_count]);
        note_directory_update();
    });
}

// Only where uploaded code could tell.
std::optional<Sector> Dos::bam_on_disk() const {
    if (model_->uploaded_code != UploadedCode::runs || !disk) return std::nullopt;
    return disk->read(bam_sector);
}

// The DOS keeps the BAM in its last buffer.
void Dos::note_bam() {
    const std::optional<Sector> bam = bam_on_disk();
    if (bam && has_read_bam_ && !bam_overwritten_) std::ranges::copy(*bam, &ram_[drive_ram::buffer(bam_buffer)]);
}

void Dos::select(std::uint8_t secondary) {
    const int command = secondary & ~bus_command::channel_mask;
    channel_ = secondary & bus_command::channel_mask;
    naming_ = command == bus_command::open;
    if (naming_) text_.clear();
    if (command == bus_command::close) attempt([&] { close(channel_); });
}

bool Dos::accepts_data() {
    if (naming_ || channel_ == command_channel) return true;
    const Channel* channel = selected();
    return channel != nullptr && !std::holds_alternative<Reader>(channel->state);
}

void Dos::receive(std::uint8_t byte) {
    if (naming_ || channel_ == command_channel) {
        if (text_.size() <= longest_command) text_ += static_cast<char>(byte);
        return;
    }
    Channel* channel = selected();
    if (channel == nullptr) return;
    if (auto* direct = std::get_if<Direct>(&channel->state)) {
        ram_[drive_ram::buffer(channel->buffer) + direct->position++] = byte;
    } else if (auto* relative = std::get_if<RelativeFile>(&channel->state)) {
        relative->put(byte);
    } else if (auto* writer = std::get_if<FileWriter>(&channel->state)) {
        attempt([&] {
            if (writer->is_full()) {
                note_access(writer->address(), Access::write);
                writer->start_next_sector(ready_disk());
            }
            writer->put(byte);
        });
    }
}

void Dos::finish() {
    const std::string text = std::exchange(text_, {});
    const bool is_name = std::exchange(naming_, false) && channel_ != command_channel;
    if (text.empty()) return end_record();
    std::ranges::copy(text, &ram_[drive_ram::command]);
    attempt([&] {
        if (text.size() > longest_command) throw DosStatus{DosCode::line_too_long};
        set_status({});
        is_name ? open(text) : execute(text);
    });
}

void Dos::end_record() {
    const auto found = channels_.find(channel_);
    auto* file = found == channels_.end() ? nullptr : std::get_if<RelativeFile>(&found->second.state);
    if (file == nullptr || !file->has_data()) return;
    attempt([&] {
        const SectorAddress before = file->address();
        if (!file->at_a_record()) set_status({});  // the record that was missing is about to be made
        file->end_data(ready_disk());
        if (file->address() != before) note_access(before, Access::write);
    });
}

std::optional<OutgoingByte> Dos::peek() {
    const Reader* reader = &answer_;
    if (channel_ != command_channel) {
        const Channel* channel = selected();
        if (channel == nullptr) return std::nullopt;
        if (const auto* direct = std::get_if<Direct>(&channel->state)) {
            return OutgoingByte{ram_[drive_ram::buffer(channel->buffer) + direct->position],
                                direct->position == direct->last};
        }
        if (const auto* file = std::get_if<RelativeFile>(&channel->state)) {
            return file->at_a_record() ? OutgoingByte{file->byte(), file->ends_record()} : OutgoingByte{'\r', true};
        }
        reader = std::get_if<Reader>(&channel->state);
    }
    if (reader == nullptr || reader->position == reader->bytes.size()) return std::nullopt;
    const bool ends_block = reader->position + 1 == reader->bytes.size();
    return OutgoingByte{reader->bytes[reader->position], ends_block && reader->next.track == 0, ends_block};
}

void Dos::advance() {
    if (channel_ == command_channel) {
        if (++answer_.position == answer_.bytes.size()) set_status({});
        return;
    }
    Channel* channel = selected();
    if (channel == nullptr) return;
    if (auto* direct = std::get_if<Direct>(&channel->state)) {
        direct->position = direct->position == direct->last ? 1 : direct->position + 1;
    }
    if (auto* file = std::get_if<RelativeFile>(&channel->state)) {
        if (!file->at_a_record()) return set_status({DosCode::record_not_present});
        const SectorAddress before = file->address();
        file->advance();
        if (file->address() != before) attempt([&] { note_access(file->address(), Access::read_on); });
    }
    auto* reader = std::get_if<Reader>(&channel->state);
    if (reader != nullptr && ++reader->position == reader->bytes.size() && reader->next.track != 0) {
        attempt([&] { *reader = read_from(reader->next, Access::read_on); });
    }
}

Dos::Reader Dos::read_from(SectorAddress address, Access kind) {
    note_access(address, kind);
    const Sector sector = read_sector(ready_disk(), address);
    // A last sector that claims to be empty still yields a byte, to carry the EOI.
    const std::size_t end = std::max(end_of_data(sector), link_size + 1);
    return {.bytes = {sector.begin() + link_size, sector.begin() + end}, .next = link_of(sector)};
}

int Dos::free_buffer(const std::vector<int>& candidates) const {
    for (const int buffer : candidates) {
        const bool taken =
            std::ranges::any_of(channels_, [&](const auto& open) { return open.second.buffer == buffer; });
        if (!taken && buffer < bam_buffer) return buffer;
    }
    if (model_->is_mechanical || candidates.size() == 1) throw DosStatus{DosCode::no_channel};
    return 0;
}

void Dos::open(const std::string& name) {
    channels_.erase(channel_);
    if (name.starts_with('#')) {
        const std::vector<int> wanted = numbers_in(name);
        const int buffer = free_buffer(wanted.empty() ? direct_buffers : std::vector{wanted.front()});
        channels_.emplace(channel_, Channel{Direct{}, buffer});
    } else if (name.starts_with('$')) {
        const int buffer = free_buffer(file_buffers);
        Reader reader = read_from(layout().header());
        if (channel_ == load_channel) {
            note_chain(layout().directory());
            reader = {.bytes = directory_listing(ready_disk(), without_return(name))};
        }
        channels_.emplace(channel_, Channel{std::move(reader), buffer});
    } else if (name.starts_with('*') && channel_ == load_channel && ram_[drive_ram::program_track] != 0) {
        const SectorAddress last_program{ram_[drive_ram::program_track], ram_[drive_ram::program_sector]};
        const int buffer = free_buffer(file_buffers);
        channels_.emplace(channel_, Channel{read_from(last_program), buffer});
    } else {
        OpenRequest request = parse_open_request(name);
        request.programs_only = name.starts_with('*') && channel_ == load_channel;
        open_file(std::move(request));
    }
}

void Dos::open_file(OpenRequest request) {
    using Mode = OpenRequest::Mode;
    if (channel_ == load_channel || channel_ == save_channel) {
        request.mode = channel_ == load_channel ? Mode::read : Mode::write;
        request.type = request.type.value_or(FileType::prg);
    }
    if (request.name.empty()) throw DosStatus{DosCode::no_file_given};

    const Bam readable(ready_disk());
    note_access(layout().directory());
    const std::optional<DirectoryEntry> entry =
        find_entry(ready_disk(), request.name, request.programs_only ? std::optional(FileType::prg) : std::nullopt);
    const bool reads_relative = entry && entry->type == FileType::rel && request.mode == Mode::read && !request.type;
    if (request.type == FileType::rel || reads_relative) return open_relative(request, entry);
    if (request.mode == Mode::write) return open_for_writing(request, entry);

    // An entry without a first block only decorates the directory.
    if (!entry || entry->first.track == 0) throw DosStatus{DosCode::file_not_found};
    if (!entry->closed && request.mode != Mode::salvage) throw DosStatus{DosCode::write_file_open};
    if (request.type.value_or(entry->type) != entry->type) throw DosStatus{DosCode::file_type_mismatch};
    const int buffer = free_buffer(file_buffers);
    if (request.mode == Mode::append) {
        if (entry->type == FileType::rel) throw DosStatus{DosCode::file_type_mismatch};
        channels_.emplace(channel_, Channel{FileWriter::append(ready_disk(), *entry), buffer});
        return;
    }
    channels_.emplace(channel_, Channel{read_from(entry->first), buffer});
    note_program(entry->first);
}

// "*" on the load channel stands for the program last loaded or saved.
void Dos::note_program(SectorAddress first) {
    if (channel_ != load_channel && channel_ != save_channel) return;
    ram_[drive_ram::program_track] = first.track;
    ram_[drive_ram::program_sector] = first.sector;
}

void Dos::open_for_writing(const OpenRequest& request, const std::optional<DirectoryEntry>& existing) {
    const FileType type = request.type.value_or(FileType::seq);
    if (has_wildcard(request.name)) throw DosStatus{DosCode::wildcard_in_name};
    if (existing && !request.replace) throw DosStatus{DosCode::file_exists};
    if (existing && existing->type != type) throw DosStatus{DosCode::file_type_mismatch};
    const int buffer = free_buffer(file_buffers);
    note_access(layout().directory(), Access::write);
    FileWriter writer = FileWriter::create(ready_disk(), request.name, type, existing);
    note_program(writer.address());
    ram_[drive_ram::job_sectors + 2 * buffer] = writer.address().track;
    ram_[drive_ram::job_sectors + 2 * buffer + 1] = writer.address().sector;
    ram_[bam_is_dirty] = 1;
    ram_[drive_ram::save_block_count] = 0;
    channels_.emplace(channel_, Channel{std::move(writer), buffer});
}

void Dos::open_relative(const OpenRequest& request, const std::optional<DirectoryEntry>& existing) {
    const int length = request.record_length;
    if (existing && existing->type != FileType::rel) throw DosStatus{DosCode::file_type_mismatch};
    if (existing && length != 0 && length != existing->record_length) throw DosStatus{DosCode::record_not_present};
    if (!existing && length == 0) throw DosStatus{DosCode::file_not_found};
    if (!existing && has_wildcard(request.name)) throw DosStatus{DosCode::wildcard_in_name};
    if (length > static_cast<int>(block_payload)) throw DosStatus{DosCode::overflow_in_record};
    // Such a file takes three buffers, so a 1541 has room for one.
    const auto is_relative = [](const auto& open) { return std::holds_alternative<RelativeFile>(open.second.state); };
    if (model_->is_mechanical && std::ranges::any_of(channels_, is_relative)) throw DosStatus{DosCode::no_channel};

    const int buffer = free_buffer(file_buffers);
    RelativeFile file =
        existing ? RelativeFile(ready_disk(), *existing) : RelativeFile::create(ready_disk(), request.name, length);
    if (!existing) note_directory_update();
    note_access(file.address());
    channels_.emplace(channel_, Channel{std::move(file), buffer});
}

// Closing the command channel closes all the others.
void Dos::close(int channel) {
    for (int number = 0; number < command_channel; ++number) {
        if (number != channel && channel != command_channel) continue;
        auto closing = channels_.extract(number);
        if (!closing) continue;
        if (auto* file = std::get_if<RelativeFile>(&closing.mapped().state)) file->close(ready_disk());
        auto* writer = std::get_if<FileWriter>(&closing.mapped().state);
        if (writer == nullptr) continue;
        if (closing.mapped().overwritten) {
            effects_.complaint =
                fmt::format("channel {} was written out after its buffer had been overwritten", number);
        }
        note_access(writer->address(), Access::write);
        writer->close(ready_disk());
        note_directory_update();
    }
}

}  // namespace kernalkit
