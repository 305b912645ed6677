// The 1541's motor, stepper and head, and the circuit that turns the head's bits into bytes. Time is in microseconds.
#pragma once

#include <optional>

#include "harness/chips/cycle.hpp"
#include "harness/devices/disk/disk_image.hpp"

namespace kernalkit {

// A head that is stepped onto `track` lands on `lands_on`, the first so many times.
struct HeadSlip {
    int track = 0;
    int lands_on = 0;
    int times = 0;
};

class DriveMechanism {
public:
    static constexpr Cycle spin_up_time = 300'000;  // the head reads nothing before

    // `turned_for` says where the disk stands: as if it had been turning that long.
    DriveMechanism(std::optional<DiskImage> disk, int rpm, int track, bool spinning, Cycle turned_for);

    // One microsecond. True when it completes a byte.
    bool tick() {
        if (!motor_on_) return false;
        ++running_for_;
        phase_ += phase_step_;
        if (phase_ < phase_per_bit) return false;
        phase_ -= phase_per_bit;
        return shift_bit();
    }

    void set_motor(bool on);
    void set_density(int zone) { density_ = zone; }
    // Pulls the head to the neighbouring half-track that has this phase, if there is one. True if the head moved.
    bool set_stepper_phase(int phase);
    void set_writing(bool writing);
    void set_byte_to_write(std::uint8_t byte) { to_write_ = byte; }
    void set_dirty_head(bool dirty) { dirty_head_ = dirty; }
    void set_slip(HeadSlip slip) { slip_ = slip; }

    std::uint8_t byte_read() const { return byte_read_; }
    bool in_sync() const { return ones_ >= sync_bits; }
    bool motor_on() const { return motor_on_; }
    bool up_to_speed() const { return motor_on_ && running_for_ >= spin_up_time; }
    int half_track() const { return half_track_; }  // twice the track's number
    int stepper_phase() const { return (half_track_ - slipped_by_ - outermost) & 3; }
    HeadSlip slip() const { return slip_; }  // what is left of it
    bool has_slipped() const { return slipped_by_ != 0; }
    // How long until this byte of the track has passed the head.
    Cycle time_until(std::size_t byte) const;
    Cycle time_of_turn() const { return Cycle{track_.size()} * 8 * phase_per_bit / phase_step_; }

    const std::optional<DiskImage>& disk() const { return disk_; }
    void set_disk(std::optional<DiskImage> disk);

private:
    static constexpr int outermost = 2;
    static constexpr int innermost = 84;
    static constexpr int sync_bits = 10;
    static constexpr std::uint32_t phase_per_bit = 60'000'000;  // the microseconds in a minute

    bool shift_bit();
    int read_bit() const;
    void load_track();
    void store_track();
    bool over_a_track() const;

    std::optional<DiskImage> disk_;
    int rpm_;
    int half_track_;
    bool motor_on_;
    Cycle running_for_;
    int density_ = 0;
    bool writing_ = false;
    bool dirty_head_ = false;
    HeadSlip slip_;
    int slipped_by_ = 0;  // half-tracks

    Bytes track_;  // what is under the head; zeros between tracks
    int track_density_ = 0;
    std::size_t position_ = 0;  // in bits
    std::uint32_t phase_ = 0;
    std::uint32_t phase_step_ = 0;

    std::uint8_t shift_ = 0;
    int bits_ = 0;
    int ones_ = 0;
    std::uint8_t byte_read_ = 0;
    std::uint8_t to_write_ = 0;
};

}  // namespace kernalkit
