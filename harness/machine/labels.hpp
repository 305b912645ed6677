#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace kernalkit {

// Names for addresses.
class Labels {
public:
    // Adds the labels of a VICE label file (`al C:ffd2 .CHROUT`), as `ld65 -Ln` writes. Throws InputError.
    void load(const std::filesystem::path& file);
    void parse(std::string_view text, const std::string& file_name);
    void add(const std::string& name, std::uint16_t address);
    void add(const Labels& others);  // what is here already wins

    std::optional<std::uint16_t> address_of(std::string_view name) const;  // exact spelling first, then any case
    std::optional<std::string> name_at(std::uint16_t address) const;
    // "CHROUT", or "screen_put+12" within a page after a label, or else "".
    std::string describe(std::uint16_t address) const;
    const std::map<std::uint16_t, std::string>& by_address() const { return names_; }

private:
    std::map<std::uint16_t, std::string> names_;
    std::map<std::string, std::uint16_t, std::less<>> addresses_;
};

// The labels in the file beside an image (kernal.labels or kernal.lbl for kernal.rom), or none.
Labels labels_beside(const std::filesystem::path& image);

}  // namespace kernalkit
