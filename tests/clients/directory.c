// Lists the disk twice: with the POSIX calls, and with those of cbm.h.
#include <cbm.h>
#include <dirent.h>
#include <stdio.h>

enum { file_number = 2, drive = 8, blocks_free_line = 2 };

int main(void) {
    DIR* directory = opendir(".");
    struct dirent* entry;
    struct cbm_dirent line;
    unsigned char result;

    while ((entry = readdir(directory)) != NULL) printf("%s %u\n", entry->d_name, entry->d_blocks);
    closedir(directory);

    cbm_opendir(file_number, drive);
    while ((result = cbm_readdir(file_number, &line)) == 0) {
        if (line.type == CBM_T_SEQ) printf("%s is sequential\n", line.name);
    }
    if (result == blocks_free_line) printf("%u free\n", line.size);
    cbm_closedir(file_number);
    return 0;
}
