// The 1541's circuit board: a 6502 at 1 MHz, 2 KB of RAM, a VIA for the serial bus and one for the mechanism.
//
// With Commodore's ROM it is a whole drive. Without, it runs uploaded code until that returns to the DOS, and
// job_queue.cpp and saving_routines.cpp stand in for the parts of the ROM that such code uses.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "harness/chips/resumable_cpu.hpp"
#include "harness/chips/via.hpp"
#include "harness/devices/drive/drive_mechanism.hpp"
#include "harness/devices/drive/drive_memory.hpp"
#include "harness/devices/drive/drive_model.hpp"

namespace kernalkit {

class DriveBoard {
public:
    static constexpr std::size_t rom_size = 0x4000;

    // How uploaded code ended. The last two concern the file that the DOS has open for SAVE.
    enum class Exit : std::uint8_t { not_yet, returned, restarted, closing_file, file_failed };

    // Switched on, with a ROM.
    DriveBoard(int device_number, DriveMechanism mechanism, const Bytes& rom);
    // As the DOS leaves it for M-E, without one.
    DriveBoard(int device_number, DriveMechanism mechanism, const DriveModel& model, const DriveRam& ram,
               std::uint16_t start);

    // Returns the cycles run, which are fewer if the code ended or what the board pulls has changed.
    Cycle run(Cycle cycles);
    void reset();
    bool has_rom() const { return rom_ != nullptr; }
    Exit exit() const { return exit_; }
    std::vector<std::string> take_complaints();

    // Is told of each instruction before it runs.
    using Watcher = std::function<void(std::uint16_t address, const DriveRam& ram)>;
    Watcher watcher;

    void set_lines(Lines high);
    Lines pulls() const { return pulls_; }

    const DriveRam& ram() const { return ram_; }
    const DriveMechanism& mechanism() const { return mechanism_; }
    // How much longer the DOS will wait for a motor that uploaded code has started.
    Cycle motor_wait_left();
    void change_disk(std::optional<DiskImage> disk);
    void set_dirty_head(bool dirty) { mechanism_.set_dirty_head(dirty); }
    void set_slip(HeadSlip slip) { mechanism_.set_slip(slip); }

    // For the processor.
    std::uint8_t read(std::uint16_t address);
    void write(std::uint16_t address, std::uint8_t value);
    bool may_run() const { return clock_ < deadline_; }
    bool irq() { return has_rom() && (bus_via_.irq(clock_) || disk_via_.irq(clock_)); }
    bool take_overflow();

private:
    // Port B of the disk's VIA.
    static constexpr std::uint8_t stepper_bits = 0x03;
    static constexpr std::uint8_t motor_bit = 0x04;
    static constexpr std::uint8_t writable_bit = 0x10;
    static constexpr std::uint8_t density_bits = 0x60;
    static constexpr int density_shift = 5;
    static constexpr std::uint8_t no_sync_bit = 0x80;

    void tick();
    std::uint8_t bus_pins() const;
    std::uint8_t disk_pins() const;
    void update_pulls();
    void control_mechanism();
    void set_disk_port(std::uint8_t bits, std::uint8_t value);

    // In job_queue.cpp.
    void stand_in_for_rom();
    void enter_rom(std::uint16_t address);
    void check_head_position();
    Cycle timer_period();
    void return_from_rom();
    void decode_group();
    void initialise();
    void work_on_job(int buffer);
    bool move_head(int track);
    SectorAddress next_header(int track) const;
    std::uint8_t finish_job(int buffer, std::uint8_t code, SectorAddress address);
    std::optional<std::uint8_t> header_failure(SectorAddress address) const;
    void end_job(std::uint8_t result);
    // A job's results are the DOS's errors 20 to 29, from 2 up.
    template <typename Error>
    static constexpr std::uint8_t job_result(Error error) {
        return static_cast<int>(error) - 18;
    }

    // In saving_routines.cpp.
    std::uint8_t stand_in_rom_byte(std::uint16_t address) const;
    bool enter_saving_routine(std::uint16_t address);
    void allocate_next_sector();
    void look_for_sync();
    void write_job_block();

    int device_number_;
    std::shared_ptr<const Bytes> rom_;
    const DriveModel* model_ = nullptr;
    ResumableCpu cpu_;
    DriveRam ram_{};
    Via bus_via_;
    Via disk_via_;
    DriveMechanism mechanism_;

    Cycle clock_ = 0;
    Cycle deadline_ = 0;
    Lines lines_ = line::all;
    Lines pulls_ = 0;
    bool overflow_ = false;
    std::optional<Cycle> last_half_step_;
    bool head_was_at_rest_ = true;  // before that half-step
    Cycle disk_in_slot_until_ = 0;  // a disk on its way in or out covers the write-protect sensor
    std::vector<std::string> complaints_;

    Exit exit_ = Exit::not_yet;
    bool returning_ = false;
    Cycle controller_busy_until_ = 0;
    Cycle next_interrupt_ = 0;  // while the head moves; the processor runs until then
    int half_steps_left_ = 0;   // inwards
    enum class Head : std::uint8_t { resting, stepping, settling } head_ = Head::resting;
    std::uint8_t initialising_job_ = 0;  // the last that initialise has asked for
    std::optional<SectorAddress> awaited_sector_;
    std::optional<Cycle> sync_deadline_;
    struct Interrupted {
        Registers registers;
        int buffer;
    };
    std::optional<Interrupted> interrupted_;  // while a job runs the code in its buffer
};

}  // namespace kernalkit
