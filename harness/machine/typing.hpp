// Typing text on the keyboard matrix, so that it works with any KERNAL and any program.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "harness/machine/machine.hpp"

namespace kernalkit {

using Chord = std::vector<Key>;  // keys that are down together

// Letters of either case are the plain letter keys, and a newline or \n is RETURN. Braces hold keys by name:
// {HOME}, {SHIFT+A}, {CTRL+2}, and {CLR}, {INST}, {UP}, {DOWN}, {LEFT}, {RIGHT}, {F2}... Throws InputError.
std::vector<Chord> chords_for(std::string_view text);

// Holds the keys down for two keyboard scans, and leaves them up for two.
void type(Machine& machine, const Chord& chord);
// The same, for a caller who runs the machine in its own way.
void type(Machine& machine, const Chord& chord, const std::function<void(Cycle)>& wait);
// Types every chord. After each RETURN but a final one, waits up to `patience` cycles for the editor to want more.
void type(Machine& machine, std::string_view text, Cycle patience = 5'000'000);

}  // namespace kernalkit
