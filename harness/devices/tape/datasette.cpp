#include "harness/devices/tape/datasette.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace kernalkit {

Datasette::Datasette(Pulses tape, Key key)
    : Cloneable(line::cassette_motor | line::cassette_write | line::cassette_read),
      tape_(std::make_shared<Pulses>(std::move(tape))),
      key_(key) {}

void Datasette::press(Key key) {
    pause();
    key_ = key;
    resume();
}

void Datasette::insert(Pulses tape) {
    tape_ = std::make_shared<Pulses>(std::move(tape));
    rewind();
}

void Datasette::rewind() {
    pause();
    position_ = 0;
    travelled_ = 0;
    resume();
}

void Datasette::on_lines(Lines changed) {
    release(line::cassette_read);  // the computer sees only the fall, so the line need not stay low
    if ((changed & ~line::cassette_read) == 0) return;

    const bool was_moving = moving_since_ != never;
    pause();
    // The deck inverts: a rise of the write line plays back as a fall.
    const bool write_rose = (changed & lines() & line::cassette_write) != 0;
    if (write_rose && was_moving && key_ == Key::record) record_edge();
    resume();
}

void Datasette::on_alarm() {
    pause();
    ++position_;
    travelled_ = 0;
    pull(line::cassette_read);
    resume();
}

void Datasette::pause() {
    if (moving_since_ != never) travelled_ += now() - moving_since_;
    moving_since_ = never;
    cancel_alarm();
}

void Datasette::resume() {
    drive(line::cassette_sense, key_ == Key::stop);
    if (key_ == Key::stop || !motor_has_power()) return;

    moving_since_ = now();
    if (key_ == Key::play && position_ < tape_->size()) {
        const Cycle length = (*tape_)[position_];
        set_alarm(now() + (length > travelled_ ? length - travelled_ : 1));
    }
}

void Datasette::record_edge() {
    if (tape_.use_count() > 1) tape_ = std::make_shared<Pulses>(*tape_);
    tape_->resize(position_++);
    tape_->push_back(std::min<Cycle>(std::exchange(travelled_, 0), std::numeric_limits<std::uint32_t>::max()));
}

}  // namespace kernalkit
