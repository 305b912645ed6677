#include "harness/devices/drive.hpp"

#include <utility>

namespace kernalkit {

Drive::Drive(int number, DriveKind kind, std::optional<DiskImage> disk, const DriveOptions& options)
    : Cloneable(number, drive_model(kind).timing, drive_model(kind).jiffydos),
      model_(&drive_model(kind)),
      rpm_(options.rpm),
      dos_(*model_, number) {
    insert(std::move(disk));
}

std::optional<DiskImage> Drive::disk() const { return ejected_ ? ejected_ : dos_.disk; }

void Drive::insert(std::optional<DiskImage> disk) {
    (fault() == Fault::eject ? ejected_ : dos_.disk) = std::move(disk);
}

int Drive::error() const { return dos_.status().number(); }

int Drive::open_channels() const { return dos_.open_channels(); }

const DriveRam& Drive::ram() const { return dos_.ram(); }

void Drive::on_secondary(std::uint8_t secondary) { dos_.select(secondary); }

bool Drive::accepts_data() { return dos_.accepts_data(); }

void Drive::on_data(std::uint8_t byte) { dos_.receive(byte); }

void Drive::on_idle() {
    const Dos::Request request = dos_.finish();
    pass_on_complaint();
    if (request.restart) restart();
}

std::optional<OutgoingByte> Drive::next_byte() { return dos_.peek(); }

void Drive::on_byte_taken() { dos_.advance(); }

void Drive::restart() {
    dos_.restart();
    ProtocolDevice::restart();
}

void Drive::on_fault_changed() {
    if (fault() == Fault::eject ? dos_.disk.has_value() : ejected_.has_value()) std::swap(dos_.disk, ejected_);
}

void Drive::pass_on_complaint() {
    if (auto complaint = dos_.take_complaint()) report(std::move(*complaint));
}

}  // namespace kernalkit
