// A disk drive on the serial bus: `machine.attach<Drive>(8, DriveKind::c1541, format_disk())`.
#pragma once

#include <optional>

#include "harness/devices/dos.hpp"

namespace kernalkit {

struct DriveOptions {
    int rpm = 300;
    // Commodore's 16 KB drive ROM. With it, the drive's own processor does all the work, whatever the kind.
    Bytes dos_rom{};
};

class Drive : public Cloneable<Drive, ProtocolDevice> {
public:
    // The drive has been on for a while, and its status is 73.
    Drive(int number, DriveKind kind, std::optional<DiskImage> disk, const DriveOptions& options = {});

    // The disk as it is now, even while Fault::eject keeps it out of the drive.
    std::optional<DiskImage> disk() const;
    void insert(std::optional<DiskImage> disk);

    // The number that the command channel would give.
    int error() const;
    // Not counting the command channel.
    int open_channels() const;
    const DriveRam& ram() const;

private:
    void on_secondary(std::uint8_t secondary) override;
    bool accepts_data() override;
    void on_data(std::uint8_t byte) override;
    void on_idle() override;
    std::optional<OutgoingByte> next_byte() override;
    void on_byte_taken() override;
    void restart() override;
    void on_fault_changed() override;
    void pass_on_complaint();

    const DriveModel* model_;
    int rpm_;
    Dos dos_;
    std::optional<DiskImage> ejected_;
};

}  // namespace kernalkit
