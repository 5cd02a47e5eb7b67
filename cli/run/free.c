/* A free run, told as it happens. */
#include "cli/run/show.h"
#include "procs/interrupt.h"
#include "shm/clock.h"

#include <stdlib.h>

static struct run run;

/* Also for when the program dies in the middle of a run: its children are still reaped. */
static void close_run(void)
{
    run_close(&run);
}

enum status show_free_run(struct show *show)
{
    const struct listener listener = show_begin(show, &run.referee, &run.crew);

    if (atexit(close_run) != 0)
        die(STATUS_FAILED, "atexit failed: out of memory");
    if (!run_start(&run, &show->request.workload, &show->settings, listener))
        die_of(&run.error);
    show->tally.plain = run.stage.plain.base;
    show->narrate = !show->request.quiet && !show->request.json;
    show_say_heading(show);

    while (show_flush(show) && !interrupt_signal() && run_poll(&run, SECOND))
        continue;
    run_stop(&run);

    if (run.error.kind != ERROR_NONE)
        show->error = run.error;
    show->ending = run.ending;
    show->duration = run.ended - run.started;
    show->moment = run_moment(&run);
    return show_finish(show);
}
