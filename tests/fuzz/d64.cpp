// A D64 is too large to fuzz whole, and any bytes of the right length make one. So the input is a count, that many
// changes to a sound image, and a name or command for the DOS.

#include "harness/devices/disk/disk_files.hpp"
#include "harness/devices/drive/dos.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace kernalkit {
namespace {

constexpr std::size_t change_size = 3;
constexpr std::size_t sectors_before_track_17 = 336;  // files start there, and the directory follows
constexpr int longest_read = 3000;
constexpr std::uint8_t open_channel = 0xf0;
constexpr std::uint8_t use_channel = 0x60;
constexpr std::uint8_t close_channel = 0xe0;

Bytes sound_image() {
    DiskImage disk = format_disk("TEST", {'0', '1'}, DiskImage::extended_tracks);
    add_file(disk, "A", Bytes(600, 1));
    add_file(disk, "B", Bytes(5, 2), FileType::seq);
    disk.set_damage({1, 0}, Damage::data_checksum);
    return disk.to_d64();
}

void use(Dos& dos, int channel, std::span<const std::uint8_t> name) {
    dos.select(open_channel | channel);
    for (const std::uint8_t byte : name) dos.receive(byte);
    dos.finish();
    dos.select(use_channel | channel);
    for (int count = 0; count < longest_read && dos.peek(); ++count) dos.advance();
    for (int count = 0; channel != Dos::command_channel && count < 300 && dos.accepts_data(); ++count) dos.receive(0);
    dos.finish();
    dos.select(close_channel | channel);
    dos.finish();
}

}  // namespace

void fuzz(const Bytes& input) {
    static const Bytes sound = sound_image();
    if (input.empty()) DiskImage::from_d64(input, "fuzzed.d64");
    Bytes image = sound;
    std::span rest = std::span(input).subspan(1);
    for (int left = input[0]; left > 0 && rest.size() >= change_size; --left, rest = rest.subspan(change_size)) {
        const std::size_t sector = sectors_before_track_17 + rest[0] % 64;
        const bool is_error_byte = rest[0] >= 0xf0;
        image[is_error_byte ? image.size() - 768 + sectors_before_track_17 + rest[1] % 64 : sector * 256 + rest[1]] =
            rest[2];
    }
    const DiskImage disk = DiskImage::from_d64(image, "fuzzed.d64");
    if (input[0] == 1) require(DiskImage::from_d64(disk.to_d64(), "written.d64").to_d64() == disk.to_d64());
    for (const DirectoryEntry& entry : list_files(disk)) file_contents(disk, entry.name);

    Dos dos(drive_model(DriveKind::standard), 8);
    dos.disk = disk;
    for (const int channel : {Dos::load_channel, Dos::save_channel, 2, Dos::command_channel}) use(dos, channel, rest);
}

}  // namespace kernalkit
