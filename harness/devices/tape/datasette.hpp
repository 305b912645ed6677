#pragma once

#include <memory>

#include "harness/devices/tape/tap_file.hpp"
#include "harness/machine/peripheral.hpp"

namespace kernalkit {

// The cassette deck. The tape moves while a key is down and the motor has power.
//
// Omitted: the motor's run-up and run-down, winding at a finite speed, and the stop at the tape's end.
class Datasette : public Cloneable<Datasette> {
public:
    enum class Key { stop, play, record };

    explicit Datasette(Pulses tape = {}, Key key = Key::stop);

    // Recording starts where the tape stands, and erases all that follows.
    void press(Key key);
    // The new tape stands at its start. The keys stay as they are.
    void insert(Pulses tape);
    void rewind();

    const Pulses& tape() const { return *tape_; }
    // How many pulses have passed the head.
    std::size_t position() const { return position_; }
    bool motor_has_power() const { return is_high(line::cassette_motor); }

private:
    void on_attach() override { resume(); }
    void on_lines(Lines changed) override;
    void on_alarm() override;

    // Between these two, anything that affects the tape's motion may change.
    void pause();
    void resume();
    void record_edge();

    std::shared_ptr<Pulses> tape_;  // shared by copies of the deck until one of them records
    Key key_;
    std::size_t position_ = 0;
    Cycle travelled_ = 0;         // into the pulse at position_
    Cycle moving_since_ = never;  // when travelled_ was right
};

}  // namespace kernalkit
