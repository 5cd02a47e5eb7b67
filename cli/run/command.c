/* run-problem PROBLEM: its options, and which driver they ask for. */
#include "base/clock.h"
#include "base/random.h"
#include "cli/commands.h"
#include "cli/run/kill-option.h"
#include "cli/run/show.h"
#include "loader/solution/load.h"
#include "problems/precheck.h"
#include "views/terminal/desk.h"
#include "views/terminal/live.h"

#include <unistd.h>

enum {
    MAX_KILLS = 64
};

static const char *kill_texts[MAX_KILLS];
static size_t kill_count;
static bool live, step;

static void add_kill(const char *text)
{
    if (kill_count == MAX_KILLS)
        die(STATUS_INVALID, "--kill is given too often: give it at most %d times", MAX_KILLS);
    kill_texts[kill_count++] = text;
}

static void read_kills(struct show *show)
{
    static struct kill_point kills[MAX_KILLS];

    if (kill_count > 0 && (show->schedule || step))
        die(STATUS_INVALID, "nobody dies in a schedule: leave out --kill, or %s",
            step ? "--step" : "--schedule");
    for (size_t i = 0; i < kill_count; i++)
        if (!kill_parse(&show->request.workload, kill_texts[i], &kills[i], &show->error))
            die_of(&show->error);
    show->settings.kills = kills;
    show->settings.kill_count = kill_count;
}

static void parse(struct show *show, int argc, char **argv)
{
    static const char *const waits[] = {"yield", "spin", NULL};
    struct run_settings *const settings = &show->settings;
    struct options options = {0};
    const struct problem *problem = request_take_problem(&options, &argc, argv);
    uint64_t entropy = (uint64_t)clock_now() ^ (uint64_t)getpid();
    long long seed = random_between(&entropy, 1, 99999);
    int wait = 0;
    bool timeout_given = false;

    *settings = (struct run_settings){.pace = UNSET, .timeout = 10};
    options.about = problem->summary;
    request_begin(&show->request, problem, NULL, &options);
    request_offer_solution(&show->request, &options);
    options_add(&options,
                (struct option_row){"events", "FILE", "write every event there, as JSON Lines",
                                    .text = &show->events_path});
    options_add(&options, page_option(&show->page));
    options_add(&options, (struct option_row){"live", NULL, "animate the run in the terminal",
                                              .flag = &live});
    options_add(&options,
                (struct option_row){"step", NULL, "be the scheduler: one key moves one process",
                                    .flag = &step});

    options_add(&options, (struct option_row){.help = "The run:"});
    options_add(&options, (struct option_row){"seed", "N", "seeds the delays and the jitter",
                                              .big = &seed, .most = LLONG_MAX});
    options_add(&options,
                (struct option_row){"pace", "X", "scales the delays: 1 is watchable, 0 has none",
                                    .real = &settings->pace, .most = 1000});
    options_add(&options,
                (struct option_row){"jitter", NULL,
                                    "random yields and short sleeps between shared operations",
                                    .flag = &settings->jitter});
    options_add(&options,
                (struct option_row){
                    "timeout", "SECONDS",
                    "give up after this long with no event (default 10, times any pace above 1)",
                    .real = &settings->timeout, .most = 1000000, .given = &timeout_given});
    options_add(&options,
                (struct option_row){"wait", "yield|spin", "spin: a spin loop never yields its core",
                                    .choice = &wait, .choices = waits});
    options_add(&options, (struct option_row){"kill", "ROLE:INDEX@EVENT",
                                              "that worker dies by SIGKILL at its first such event",
                                              .each = add_kill});
    options_add(&options, (struct option_row){"schedule", "TEXT",
                                              "force this interleaving, as printed by check",
                                              .text = &show->schedule});
    options_parse(&options, argc, argv);

    if (settings->timeout == 0)
        die(STATUS_INVALID, "--timeout=0 would give up at once: give a number above 0");
    if (live && step)
        die(STATUS_INVALID, "--live and --step are two views: choose one");
    if (live && show->schedule)
        die(STATUS_INVALID, "--live shows a free run: to watch a --schedule, use --step instead");
    if (settings->pace < 0)
        settings->pace = live ? LIVE_PACE : 1;
    settings->timeout_follows_pace = live || !timeout_given;
    settings->seed = (uint64_t)seed;
    settings->never_yield = wait == 1;
}

enum status command_run(int argc, char **argv)
{
    static struct show show;
    const struct rules *rules = &show.request.rules;

    parse(&show, argc, argv);

    const bool scheduled = show.schedule || step;
    if (!request_plan(&show.request, scheduled, &show.error))
        die_of(&show.error);
    if (!scheduled && (rules->queues != QUEUES_WEAK || rules->spurious))
        die(STATUS_INVALID,
            "in a free run the kernel decides who wakes: use %s%s with check, --step or "
            "--schedule, "
            "or leave it out",
            rules->spurious ? "--spurious" : "--queues=",
            rules->spurious ? "" : queues_names[rules->queues]);
    show.settings.tso = rules->tso;
    read_kills(&show);
    if (!precheck(&show.request, &show.error))
        die_of(&show.error);
    if ((live || step) && isatty(STDERR_FILENO)) /* what it prints would spoil the screen */
        show.request.workload.solution = loader_silenced(show.request.workload.solution);
    if (live || step)
        return live ? show_live(&show) : show_step(&show);
    return show.schedule ? show_replay(&show) : show_free_run(&show);
}
