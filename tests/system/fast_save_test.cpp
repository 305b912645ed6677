// The fast SAVE of kernal-disk.rom beside the standard protocol of kernal.rom, on the stand-in for the 1541's ROM and,
// where they are installed, on Commodore's.
#include <catch2/catch.hpp>
#include <functional>

#include "harness/support/paths.hpp"
#include "harness/support/rom_file.hpp"
#include "tests/system/drive_user.hpp"

using namespace kernalkit;

namespace {

constexpr int time_outs = 3;  // in the status, by the moment at which a drive stops listening

constexpr std::size_t blocks_of(std::size_t count) { return count * block_payload - 2; }

DiskImage used_disk() {
    DiskImage disk = DriveUser::disk_with_program("OLD", DriveUser::sample(blocks_of(3)));
    add_file(disk, "TEXT", DriveUser::sample(700), FileType::seq);
    return disk;
}

// What a user can find out after a SAVE.
struct Outcome {
    int status = 0;
    std::string answer;
    std::vector<std::string> directory;
    std::vector<std::optional<Bytes>> contents;
    bool bam_is_valid = false;  // V has nothing to mend
    Cycle cycles = 0;
};

using Job = std::function<void(DriveUser&)>;

Outcome outcome_of(const char* image, const DiskImage& disk, const DriveOptions& options, const Job& job) {
    DriveUser user(boot_kernal(load_kernal(data_file(image))), DriveKind::c1541, disk, options);
    const Cycle start = user.machine.cycles();
    job(user);
    Outcome outcome;
    outcome.cycles = user.machine.cycles() - start;
    outcome.status = user.status();
    outcome.answer = user.answer();
    CHECK(user.drive().open_channels() == 0);

    const DiskImage after = user.drive().disk().value_or(format_disk());
    for (const DirectoryEntry& entry : read_directory(after)) {
        outcome.directory.push_back(entry.name + (entry.closed ? " " : " * ") + std::to_string(entry.blocks));
        outcome.contents.push_back(file_contents(after, entry.name));
    }
    if (outcome.answer.starts_with("00")) {
        user.command("V");
        user.answer();
        outcome.bam_is_valid = user.drive().disk().value_or(format_disk()).read(bam_sector) == after.read(bam_sector);
    }
    CHECK(user.violations().empty());
    return outcome;
}

// Does the job both ways on each kind of 1541, and hands over the fast outcome and the slow one once they agree.
void compare(const DiskImage& disk, const Job& job, const std::function<void(const Outcome&, const Outcome&)>& check) {
    std::vector<DriveOptions> drives{{}};
    if (const auto dos = find_stock_rom(StockRom::dos1541)) drives.push_back({.dos_rom = read_file(*dos)});
    for (const DriveOptions& options : drives) {
        INFO((options.dos_rom.empty() ? "the stand-in" : "Commodore's DOS"));
        const Outcome fast = outcome_of("kernal-disk.rom", disk, options, job);
        const Outcome slow = outcome_of("kernal.rom", disk, options, job);
        CHECK((fast.status & ~time_outs) == (slow.status & ~time_outs));
        CAPTURE(fast.answer, slow.answer);
        // With errors 27 and 29, the DOS names whichever sector it has seen last.
        const bool names_any_sector = slow.answer.starts_with("27") || slow.answer.starts_with("29");
        const std::size_t compared = names_any_sector ? slow.answer.rfind(',') : std::string::npos;
        CHECK(fast.answer.substr(0, compared) == slow.answer.substr(0, compared));
        CHECK(fast.directory == slow.directory);
        CHECK((fast.contents == slow.contents));
        CHECK(fast.bam_is_valid >= slow.bam_is_valid);  // the DOS loses a block after a full last one
        check(fast, slow);
    }
}

Job saving(const std::string& name, std::size_t size) {
    return [=](DriveUser& user) { user.save(name, DriveUser::sample(size)); };
}

void is_sound(const Outcome& fast, const Outcome& /*slow*/) {
    CHECK(fast.answer == "00, OK,00,00\r");
    CHECK(fast.bam_is_valid);
}

void is_sound_and_fast(const Outcome& fast, const Outcome& slow) {
    is_sound(fast, slow);
    CHECK(fast.cycles * 4 < slow.cycles * 3);
}

auto fails_with(const std::string& number) {
    return [=](const Outcome& fast, const Outcome& /*slow*/) { CHECK(fast.answer.substr(0, 2) == number); };
}

}  // namespace

TEST_CASE("a fast SAVE ends a file rightly at any length", "[save]") {
    const std::size_t size = GENERATE(0, 1, blocks_of(1) - 1, blocks_of(1), blocks_of(1) + 1, blocks_of(2));
    INFO(size << " bytes");
    compare(used_disk(), saving("NEW", size), is_sound);
}

TEST_CASE("a fast SAVE goes from track to track", "[save]") {
    compare(used_disk(), saving("NEW", blocks_of(45)), is_sound_and_fast);
}

TEST_CASE("a fast SAVE fills the gaps of all speed zones", "[save]") {
    DiskImage disk = format_disk();
    std::vector<SectorAddress> taken;
    for (int track = 1; track <= DiskImage::standard_tracks; ++track) {
        const bool has_gaps = track == 19 || track == 25 || track == 35 || track == 1;
        for (SectorAddress address{track, 0}; track != directory_track && disk.contains(address); ++address.sector) {
            if (!has_gaps || address.sector % 3 == 1) taken.push_back(address);
        }
    }
    add_file_at(disk, "MOST", DriveUser::sample(taken.size() * block_payload), taken);
    compare(disk, saving("NEW", blocks_of(40)), is_sound_and_fast);
}

TEST_CASE("a fast SAVE replaces a file, also after other jobs", "[save]") {
    const Job job = [](DriveUser& user) {
        user.load("OLD");
        user.save("@:OLD", DriveUser::sample(blocks_of(9)));
        user.save("NEW", DriveUser::sample(blocks_of(9) - 7));
        user.load("$");
        user.save("@0:NEW", DriveUser::sample(blocks_of(12)));
    };
    compare(used_disk(), job, is_sound_and_fast);
}

TEST_CASE("a fast SAVE lengthens the directory", "[save]") {
    DiskImage disk = format_disk();
    for (const char* name : {"A", "B", "C", "D", "E", "F", "G", "H"}) add_file(disk, name, {1, 2, 3});
    compare(disk, saving("NEW", blocks_of(12)), is_sound);
}

TEST_CASE("a name that is not that of a new program harms nothing", "[save]") {
    const std::string name = GENERATE("OLD", "O*", "@:TEXT", "#", "$", "NEW,S", "OLD,A", "TEXT,S,A");
    INFO(name);
    const Job job = [&](DriveUser& user) {
        user.load("OLD");
        user.save(name, DriveUser::sample(300));
    };
    compare(used_disk(), job, [](const Outcome&, const Outcome&) {});
}

TEST_CASE("a fast SAVE leaves a protected disk alone", "[save]") {
    DiskImage disk = used_disk();
    disk.write_protected = true;
    compare(disk, saving("NEW", 600), fails_with("26"));
}

TEST_CASE("a fast SAVE that fills the disk keeps the file that it was to replace", "[save]") {
    const std::string name = GENERATE("NEW", "@:OLD");
    DiskImage disk = used_disk();
    leave_blocks_free(disk, 5);
    compare(disk, saving(name, blocks_of(8)), fails_with("72"));
}

TEST_CASE("a fast SAVE leaves a bad sector to the DOS", "[save]") {
    const Damage damage = GENERATE(Damage::no_header, Damage::header_checksum, Damage::id_mismatch);
    const std::string name = GENERATE("NEW", "@:OLD");
    DiskImage disk = used_disk();
    disk.set_damage({17, 12}, damage);
    compare(disk, saving(name, blocks_of(15)),
            [](const Outcome& fast, const Outcome&) { CHECK(fast.answer[0] == '2'); });
}

TEST_CASE("a fast SAVE reads every sector of a track back", "[save]") {
    constexpr int track = 17;
    constexpr int sectors = 21;
    constexpr std::uint16_t job_code = 0x0400;
    const Machine booted = boot_kernal(load_kernal(data_file("kernal-disk.rom")));

    // Whether the last block's job succeeds, if a sector that is written already goes bad just before it.
    const auto is_verified = [&](int sector, Damage damage) {
        DriveUser user(booted, DriveKind::c1541, format_disk());
        int jobs = 0;
        std::uint8_t result = 0;
        user.drive().watch_uploaded_code([&](std::uint16_t address, const DriveRam& ram) {
            result = ram[drive_ram::jobs + 1];
            if (address != job_code || ++jobs != sectors) return;
            DiskImage disk = user.drive().disk().value_or(format_disk());
            disk.set_damage({track, sector}, damage);
            user.drive().insert(disk);
        });
        user.save("NEW", DriveUser::sample(blocks_of(sectors)));
        return jobs == sectors && result == 1;
    };
    CHECK(is_verified(0, Damage::none));
    int passed = 0;
    for (int sector = 0; sector < sectors; ++sector) passed += is_verified(sector, Damage::data_checksum) ? 1 : 0;
    CHECK(passed == 1);  // the last block is written over the damage
}
