// Our DOS against Commodore's, which runs on the emulated 1541 board. That tests the board too.
#include <catch2/catch.hpp>

#include "harness/support/paths.hpp"
#include "harness/support/rom_file.hpp"
#include "tests/system/drive_user.hpp"

using namespace kernalkit;
using namespace std::string_literals;

namespace {

// Does the same with both, and requires the same result.
class BothDrives {
public:
    explicit BothDrives(const DiskImage& disk) {
        const auto kernal = find_stock_rom(StockRom::kernal);
        const auto dos = find_stock_rom(StockRom::dos1541);
        if (!kernal || !dos) {
            WARN("skipped: comparing our DOS with the 1541's needs Commodore's KERNAL and drive ROM");
            return;
        }
        Machine machine = boot_kernal(load_kernal(*kernal));
        machine.poke(0xD011, 0x0B);  // on a bad line, stock can miss the 1541's answer for a missing file
        users_.emplace_back(machine, DriveKind::c1541, disk);
        users_.emplace_back(machine, DriveKind::c1541, disk, DriveOptions{.dos_rom = read_file(*dos)});
    }

    template <typename Use>
    void agree(const std::string& what, Use use) {
        if (users_.empty()) return;
        INFO(what);
        const auto ours = use(users_.front());
        CHECK(ours == use(users_.back()));
    }

    template <typename Use>
    void take_as_long(const std::string& what, double tolerance, Use use) {
        if (users_.empty()) return;
        const auto time = [&](DriveUser& user) {
            const Cycle start = user.machine.cycles();
            use(user);
            user.answer();
            return static_cast<double>(user.machine.cycles() - start);
        };
        INFO(what);
        const double ours = time(users_.front());
        CHECK(ours == Approx(time(users_.back())).epsilon(tolerance));
    }

    void agree_on_command(const std::string& command) {
        agree(command, [&](DriveUser& user) {
            user.command(command);
            return user.answer();
        });
    }

    void agree_on_file(const std::string& name, const std::string& text = "") {
        agree(name, [&](DriveUser& user) {
            user.open(2, name);
            std::string seen = user.answer();
            if (seen.starts_with("00")) text.empty() ? void(seen += user.read(2)) : user.write(2, text);
            user.close(2);
            return seen + user.answer();
        });
    }

    void agree_on_load(const std::string& request) {
        agree(request, [&](DriveUser& user) {
            const Bytes listing = user.load(request);
            return std::string(listing.begin(), listing.end());
        });
    }

private:
    std::vector<DriveUser> users_;
};

}  // namespace

TEST_CASE("our DOS handles files as the 1541's does", "[drives]") {
    BothDrives both(DriveUser::disk_with_program("GAME", DriveUser::sample(300)));
    both.agree("at power-on", [](DriveUser& user) { return user.answer(); });
    both.agree_on_file("NOTES,S,W", std::string(300, 'N'));
    both.agree_on_file("NOTES,A", "MORE");
    both.agree_on_file("@0:GAME,P,W", "NEW");
    for (const char* name : {"NOTES", "0:N?T*,S,R", "GAME,P", "NOTES,P", "NOTES,S,W", "N*,S,W", "ABSENT"}) {
        both.agree_on_file(name);
    }
    for (const char* command : {"R0:MEMO=NOTES", "R0:GAME=MEMO", "R0:A=ABSENT", "C0:BOTH=MEMO,MEMO", "S0:M*", "V"}) {
        both.agree_on_command(command);
    }
    both.agree_on_file("BOTH");
    for (const char* request : {"$", "$0:G*", "$:*=S"}) both.agree_on_load(request);
    both.agree_on_command("N0:EMPTY");
    both.agree_on_load("$");
}

TEST_CASE("a lone asterisk loads the last program, as on a 1541", "[drives]") {
    DiskImage disk = DriveUser::disk_with_program("FIRST", {'1'});
    add_file(disk, "SECOND", {1, 8, '2'});
    BothDrives both(disk);
    for (const char* name : {"*", "SECOND", "*", "$", "*"}) both.agree_on_load(name);
    both.agree_on_command("M-W\x1C\0\1\1"s);  // as after a change of disk
    for (const char* name : {"*", "0:*"}) both.agree_on_load(name);
    both.agree("after a save", [](DriveUser& user) {
        user.save("THIRD", {'3'});
        return user.load("*");
    });
}

TEST_CASE("our DOS answers commands as the 1541's does", "[drives]") {
    BothDrives both(format_disk());
    for (const std::string& command :
         {"I"s, "X"s, "S"s, "UI"s, std::string(60, 'I'), "M-W\0\5\3ABC"s, "M-R\0\5\3"s, "M-R\xC4\xE5\4"s,
          "M-R\x7F\xF7\20"s, "M-R\x77\0"s, "M-R\xFE\xFF\4"s, "U1 2 0 18 0"s}) {
        both.agree_on_command(command);
    }
    both.agree("a buffer of its own", [](DriveUser& user) {
        user.open(2, "#");
        return user.answer();
    });
    for (const char* command : {"U1 2 0 36 0", "B-A 0 1 0", "B-A 0 1 0", "B-F 0 1 0", "U1 2 0 18 0", "B-P 2 144"}) {
        both.agree_on_command(command);
    }
    both.agree("the rest of the sector", [](DriveUser& user) { return user.read(2); });
}

TEST_CASE("the 1541's DOS meets in our GCR the damage that our DOS reports", "[drives]") {
    DiskImage disk = format_disk();
    disk.set_damage({17, 0}, Damage::no_header);
    disk.set_damage({17, 1}, Damage::no_data_block);
    disk.set_damage({17, 2}, Damage::data_checksum);
    // The 1541 names these only if the first header that it tries has them too.
    for (int sector = 0; sector < sectors_on_track(1); ++sector) {
        disk.set_damage({16, sector}, Damage::no_sync);
        disk.set_damage({15, sector}, Damage::header_checksum);
        disk.set_damage({14, sector}, Damage::id_mismatch);
    }
    disk.write_protected = true;
    BothDrives both(disk);
    both.agree("a buffer of its own", [](DriveUser& user) {
        user.command("I");
        user.open(2, "#");
        return user.answer();
    });
    for (const char* sector : {"17 0", "17 1", "17 2", "16 0", "15 0", "14 0"}) {
        both.agree_on_command("U1 2 0 "s + sector);
    }
    both.agree_on_command("U2 2 0 17 15");
}

TEST_CASE("uploaded code finds the chips and variables that the 1541's DOS leaves", "[drives]") {
    BothDrives both(DriveUser::disk_with_program("GAME", DriveUser::sample(300)));
    both.agree("after opening a program", [](DriveUser& user) {
        user.open(0, "GAME");
        std::string seen;
        for (const int address : {0x1802, 0x1803, 0x180B, 0x180C, 0x180E, 0x1C02, 0x1C03, 0x1C07, 0x1C0B, 0x1C0C,
                                  0x1C0E, 0x12, 0x13, 0x18, 0x19, 0x22, 0x7E, 0x0256, 0x026F}) {
            // LDA address, STA $0600, TSX, STX $0601, RTS
            user.command("M-W\0\5\13\xAD"s + static_cast<char>(address) + static_cast<char>(address >> 8) +
                         "\x8D\0\6\xBA\x8E\1\6\x60"s);
            user.command("M-E\0\5"s);
            user.command("M-R\0\6\2"s);
            seen += user.answer();
        }
        return Bytes(seen.begin(), seen.end());
    });
}

TEST_CASE("our DOS takes about as long as the 1541's", "[drives]") {
    const Bytes program = DriveUser::sample(5000);
    BothDrives both(DriveUser::disk_with_program("GAME", program));
    both.take_as_long("a load, from a standing disk", 0.05, [](DriveUser& user) { user.load("GAME"); });
    both.take_as_long("a save", 0.1, [&](DriveUser& user) { user.save("COPY", program); });
    both.take_as_long("a seek job to track 1 and back, with a quickened timer", 0.1, [](DriveUser& user) {
        user.command("M-W\0\5\x17"s +
                     "\xA9\x18\x8D\x07\x1C"    // LDA #$18, STA $1C07
                     "\xA9\x01\x20\x0C\x05"    // LDA #1, JSR seek
                     "\xA9\x12"                // LDA #18
                     "\x85\x06\xA9\xB0\x85\0"  // seek: STA $06, LDA #$B0, STA $00
                     "\xA5\0\x30\xFC\x60"s);   // wait: LDA $00, BMI wait, RTS
        user.command("M-E\0\5"s);
        rest(user.machine, 10'000);
        for (int waited = 0; user.drive().ram()[0] != 1 && waited < 5000; ++waited) rest(user.machine, 1000);
        user.command("M-W\0\5\6\xA9\x3A\x8D\x07\x1C\x60"s);
        user.command("M-E\0\5"s);
    });
    both.take_as_long("a scratch", 0.25, [](DriveUser& user) { user.command("S0:COPY"); });
}
