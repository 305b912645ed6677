// Writes, appends to, copies, renames and removes files through stdio.
#include <errno.h>
#include <stdio.h>

static void write_squares(const char* mode, unsigned first, unsigned last) {
    FILE* file = fopen("squares", mode);
    for (; first <= last; ++first) fprintf(file, "%u\n", first * first);
    fclose(file);
}

static unsigned long sum_squares(void) {
    FILE* file = fopen("squares", "r");
    unsigned long sum = 0;
    unsigned square;
    while (fscanf(file, "%u", &square) == 1) sum += square;
    fclose(file);
    return sum;
}

// Both files are open at once.
static unsigned copy(const char* from, const char* to) {
    static char buffer[100];
    FILE* source = fopen(from, "rb");
    FILE* target = fopen(to, "wb");
    unsigned total = 0;
    unsigned count;
    while ((count = fread(buffer, 1, sizeof buffer, source)) > 0) total += fwrite(buffer, 1, count, target);
    fclose(source);
    fclose(target);
    return total;
}

int main(void) {
    write_squares("w", 1, 90);
    write_squares("a", 91, 100);
    printf("sum %lu\n", sum_squares());
    printf("copied %u\n", copy("original", "copy"));
    printf("rename %d\n", rename("copy", "kept"));
    printf("remove %d\n", remove("squares"));
    if (fopen("squares", "r") == NULL && errno == ENOENT) puts("it is gone");
    return 0;
}
