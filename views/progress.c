#include "views/progress.h"

#include "base/clock.h"
#include "base/text.h"

void progress_draw(const char *doing, uint64_t states, int64_t elapsed)
{
    static int64_t drawn_at; /* 0 if there is no line */

    if (!doing) {
        fputs(drawn_at ? "\r\033[K" : "", stderr);
        drawn_at = 0;
    } else if (elapsed >= SECOND / 2 && elapsed >= drawn_at + SECOND / 5 &&
               text_can_redraw(stderr)) {
        fprintf(stderr, "\r%s: %s states, %.0f s. Ctrl-C gives what is known.\033[K", doing,
                grouped(states), (double)elapsed / SECOND);
        drawn_at = elapsed;
    }
}
