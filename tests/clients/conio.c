// Draws with conio, takes keys with and without echo, and reads a line through stdio.
#include <conio.h>
#include <stdio.h>

int main(void) {
    char line[40];
    unsigned char width;
    unsigned char height;
    char key;

    clrscr();
    screensize(&width, &height);
    cprintf("%ux%u", width, height);
    textcolor(COLOR_YELLOW);
    revers(1);
    cputsxy(10, 2, "key?");
    revers(0);
    cursor(1);
    key = cgetc();
    cprintf(" %c at %u,%u", key, wherex(), wherey());

    gotoxy(0, 4);
    printf("name? ");
    fgets(line, sizeof line, stdin);
    printf("hello, %s", line);
    return 0;
}
