// Cuts a failing sequence of steps down to one in which every step matters.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace kernalkit {

// `fails(steps)` must be true at the start, and is true of the result.
template <class Step, class Predicate>
std::vector<Step> shrink(std::vector<Step> steps, Predicate fails) {
    for (std::size_t size_before = 0; size_before != steps.size();) {
        size_before = steps.size();
        for (std::size_t chunk = (steps.size() + 1) / 2; chunk > 0; chunk /= 2) {
            for (std::size_t start = 0; start < steps.size();) {
                std::vector<Step> shorter = steps;
                const auto first = shorter.begin() + static_cast<std::ptrdiff_t>(start);
                shorter.erase(first, first + static_cast<std::ptrdiff_t>(std::min(chunk, steps.size() - start)));
                if (fails(shorter)) {
                    steps = std::move(shorter);
                } else {
                    start += chunk;
                }
            }
        }
    }
    return steps;
}

}  // namespace kernalkit
