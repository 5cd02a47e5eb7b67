/* A free run, told as it happens. */
#include "base/clock.h"
#include "base/interrupt.h"
#include "cli/run/show.h"

static struct run *started;

/* Also for when the program dies in the middle of a run: its children are still reaped. */
static void close_run(void)
{
    run_close(started);
}

void show_start_free(struct show *show, struct run *run, struct listener listener)
{
    started = run;
    status_at_exit(close_run);
    if (!run_start(run, &show->request.workload, &show->settings, listener))
        die_of(&run->error);
    show->tally.plain = run->instance.plain.base;
}

enum status show_finish_free(struct show *show, struct run *run)
{
    run_stop(run);
    if (run->error.kind != ERROR_NONE)
        show->error = run->error;
    show->ending = run->ending;
    show->settings.timeout = run_timeout(run);
    show->duration = run->ended - run->started;
    show->moment = run_moment(run);
    return show_finish(show);
}

enum status show_free_run(struct show *show)
{
    static struct run run;

    show_start_free(show, &run, show_begin(show, &run.observer, &run.tree));
    show->narrate = !show->request.quiet && !show->request.json;
    show_say_heading(show);
    while (show_flush(show) && !interrupt_signal() && run_poll(&run, SECOND))
        continue;
    return show_finish_free(show, &run);
}
