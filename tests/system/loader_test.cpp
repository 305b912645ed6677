// What the cases cannot ask of the 1541 loader: its upload's checksum, and how it gets on with Commodore's own DOS.
#include <catch2/catch.hpp>

#include "harness/devices/bus/long_cable.hpp"
#include "harness/machine/labels.hpp"
#include "harness/support/paths.hpp"
#include "harness/support/rom_file.hpp"
#include "tests/system/drive_user.hpp"

using namespace kernalkit;

namespace {

constexpr int busy_lines = 0x0A;                // what the drive has in A when it starts its sum
constexpr Cycle slowest_fast_load = 3'500'000;  // of the files here, which take the standard protocol 4,500,000 or more

Machine our_machine(VideoStandard video = VideoStandard::pal, const char* image = "kernal.rom") {
    return boot_kernal(load_kernal(data_file(image)), {.video = video});
}

// Runs `use` with each image, on a 1541 with Commodore's DOS, if that is there.
template <typename Use>
void with_true_dos(const DiskImage& disk, DriveOptions options, Use use) {
    const auto dos = find_stock_rom(StockRom::dos1541);
    if (!dos) {
        WARN("skipped: needs Commodore's 1541 ROM");
        return;
    }
    options.dos_rom = read_file(*dos);
    for (const char* image : {"kernal.rom", "kernal-disk.rom"}) {
        INFO(image);
        DriveUser user(our_machine(VideoStandard::pal, image), DriveKind::c1541, disk, options);
        use(user);
        CHECK(user.violations().empty());
    }
}

Cycle time_to_load(DriveUser& user, const std::string& name, const Bytes& expected) {
    const Cycle start = user.machine.cycles();
    CHECK(user.load(name) == expected);
    return user.machine.cycles() - start;
}

}  // namespace

TEST_CASE("BALANCE in drive_parts.inc makes the sum of the drive's program 0", "[loader]") {
    const char* image = "kernal.rom";
    const std::filesystem::path file = data_file(image);
    const Labels labels = labels_beside(file);
    const Machine machine = our_machine(VideoStandard::pal, image);
    const auto address_of = [&](const std::string& label) { return labels.address_of(label).value_or(0); };
    const int part_size = address_of("drive_part_1_last") + 1 - address_of("drive_part_1");
    const int balance_place = address_of("drive_balance");
    REQUIRE(part_size > 1);

    std::vector<int> places;  // in the ROM, of the program's bytes
    for (const char* part : {"drive_part_1", "drive_part_2", "drive_part_3"}) {
        for (int column = 0; column < part_size; ++column) places.push_back(address_of(part) + column);
    }
    const int last_third = part_size + address_of("drive_part_3_end") - address_of("drive_part_3");
    const auto sum_with = [&](int balance) {
        int sum = busy_lines;  // with the carry in bit 8
        for (int column = part_size - 1; column >= 0; --column) {
            for (const int third : {last_third, part_size, 0}) {
                const int place = places.at(third + column);
                sum = (sum & 0xFF) + (sum >> 8) + (place == balance_place ? balance : machine.peek(place));
            }
        }
        return sum & 0xFF;
    };
    int right = 0;
    while (right < 0x100 && sum_with(right) != 0) ++right;
    INFO("BALANCE of " << image << " must be " << right);
    CHECK(sum_with(machine.peek(balance_place)) == 0);
}

TEST_CASE("the loader leaves Commodore's DOS as stock does", "[loader]") {
    const Bytes program = DriveUser::sample(1500);
    with_true_dos(DriveUser::disk_with_program("GAME", program), {}, [&](DriveUser& user) {
        CHECK(time_to_load(user, "GAME", program) < slowest_fast_load);
        CHECK(user.answer() == "00, OK,00,00\r");
        const Sector bam = user.drive().disk().value_or(format_disk()).read(bam_sector);
        CHECK(std::equal(bam.begin(), bam.end(), &user.drive().ram()[0x700]));

        user.open(0, "*");  // as file 1
        CHECK(user.read(1).size() == program.size() + 2);
        user.close(1);

        user.command("B-A 0 5 3");
        CHECK(user.answer() == "00, OK,00,00\r");
        CHECK(user.load("GAME") == program);
        user.command("B-A 0 5 3");
        CHECK(user.answer() == "65,NO BLOCK,05,04\r");
        user.command("B-F 0 5 3");
        user.save("COPY", program);
        CHECK(time_to_load(user, "COPY", program) < slowest_fast_load);
    });
}

TEST_CASE("the loader has Commodore's DOS seek again after a slip", "[loader]") {
    const Bytes program = DriveUser::sample(1500);
    Bytes file{0x00, 0x10};
    file.insert(file.end(), program.begin(), program.end());
    DiskImage disk = format_disk();
    add_file_at(disk, "GAME", file, {{17, 0}, {17, 10}, {15, 0}, {15, 10}, {15, 20}, {12, 8}});
    add_file_at(disk, "OTHER", Bytes(700, 1), {{14, 0}, {14, 10}, {14, 20}});
    const int times = GENERATE(0, 1, 2);
    with_true_dos(disk, {.slip = {.track = 15, .lands_on = 14, .times = times}},
                  [&](DriveUser& user) { CHECK(time_to_load(user, "GAME", program) < slowest_fast_load); });
}

TEST_CASE("no rise time gets a wrong byte past the loader", "[loader]") {
    const VideoStandard video = GENERATE(VideoStandard::pal, VideoStandard::ntsc);
    // In each pair of these, the last bits rise on the wire. An XOR cannot see two such mistakes.
    const Bytes program(300, 0xC0);
    const Machine booted = our_machine(video, GENERATE("kernal.rom", "kernal-disk.rom"));
    for (int nanoseconds = 1500; nanoseconds <= 5100; nanoseconds += 300) {
        INFO(nanoseconds << " ns");
        DriveUser user(booted, DriveKind::c1541, DriveUser::disk_with_program("GAME", program));
        user.machine.attach<LongCable>(nanoseconds);
        CHECK(user.load("GAME") == program);
    }
}

TEST_CASE("Commodore's DOS has its usual status and pace after a LOAD", "[loader]") {
    const auto [name, status] = GENERATE(table<std::string, std::string>({
        {"ABSENT", "62, FILE NOT FOUND,00,00\r"},
        {"TEXT", "64, FILE TYPE MISMATCH,00,00\r"},
        {"GAME", "00, OK,00,00\r"},
    }));
    DiskImage disk = DriveUser::disk_with_program("GAME", {1, 2, 3});
    add_file(disk, "TEXT", {1, 2, 3}, FileType::seq);
    with_true_dos(disk, {}, [&, name = name, status = status](DriveUser& user) {
        user.load(name);
        CHECK(user.answer() == status);
        user.command("M-R\x07\x1C");
        CHECK(user.answer() == "\x3A\r");
    });
}
