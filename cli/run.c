/* run-problem PROBLEM: its options, and which driver they ask for. */
#include "base/clock.h"
#include "base/random.h"
#include "cli/commands.h"
#include "cli/kill-option.h"
#include "cli/request.h"
#include "loader/solution/load.h"
#include "problems/precheck.h"
#include "problems/run/free.h"
#include "problems/run/replay.h"
#include "problems/run/stepping.h"
#include "problems/run/summary.h"
#include "views/html/report-page.h"
#include "views/picture.h"
#include "views/report.h"
#include "views/terminal/live.h"
#include "views/terminal/screen.h"
#include "views/terminal/step.h"

#include <unistd.h>

enum {
    MAX_KILLS = 64,
    LIVE_PACE = 5, /* unless --pace is given: slow enough to talk over */
};

static const char *kill_texts[MAX_KILLS];
static size_t kill_count;
static bool live, step;
static const char *schedule;
static struct page page;

static void add_kill(const char *text)
{
    if (kill_count == MAX_KILLS)
        die(STATUS_INVALID, "--kill is given too often: give it at most %d times", MAX_KILLS);
    kill_texts[kill_count++] = text;
}

static void read_kills(struct session *session)
{
    static struct kill_point kills[MAX_KILLS];

    if (kill_count > 0 && (schedule || step))
        die(STATUS_INVALID, "nobody dies in a schedule: leave out --kill, or %s",
            step ? "--step" : "--schedule");
    for (size_t i = 0; i < kill_count; i++)
        if (!kill_parse(&session->request.workload, kill_texts[i], &kills[i], &session->error))
            die_of(&session->error);
    session->settings.kills = kills;
    session->settings.kill_count = kill_count;
}

static void parse(struct session *session, int argc, char **argv)
{
    static const char *const waits[] = {"yield", "spin", NULL};
    struct run_settings *const settings = &session->settings;
    struct options options = {0};
    const struct problem *problem = request_take_subject(&options, &argc, argv);
    uint64_t entropy = (uint64_t)clock_now() ^ (uint64_t)getpid();
    long long seed = random_between(&entropy, 1, 99999);
    int wait = 0;
    bool timeout_given = false;

    *settings = (struct run_settings){.pace = UNSET, .timeout = 10};
    options.about = problem->summary;
    request_begin(&session->request, problem, NULL, &options);
    options_add(&options,
                (struct option_row){"events", "FILE", "write every event there, as JSON Lines",
                                    .text = &session->events_path});
    options_add(&options, page_option(&page));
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
                    "give up after this long with no headway (default 10, times any pace above 1)",
                    .real = &settings->timeout, .most = 1000000, .given = &timeout_given});
    options_add(&options,
                (struct option_row){"wait", "yield|spin", "spin: a spin loop never yields its core",
                                    .choice = &wait, .choices = waits});
    options_add(&options, (struct option_row){"kill", "ROLE:INDEX@EVENT",
                                              "that worker dies by SIGKILL at its first such event",
                                              .each = add_kill});
    options_add(&options, (struct option_row){"schedule", "TEXT",
                                              "force this interleaving, as printed by check",
                                              .text = &schedule});
    request_parse(&session->request, &options, argc, argv);

    if (settings->timeout == 0)
        die(STATUS_INVALID, "--timeout=0 would give up at once: give a number above 0");
    if (live && step)
        die(STATUS_INVALID, "--live and --step are two views: choose one");
    if (live && schedule)
        die(STATUS_INVALID, "--live shows a free run: to watch a --schedule, use --step instead");
    if (settings->pace < 0)
        settings->pace = live ? LIVE_PACE : 1;
    settings->timeout_follows_pace = live || !timeout_given;
    settings->seed = (uint64_t)seed;
    settings->never_yield = wait == 1;
}

/* Whatever can be refused before a process is forked. */
static void prepare(struct session *session)
{
    if (live && screen_obstacle())
        die(STATUS_INVALID,
            "--live needs a terminal, and %s: run it in a terminal, or leave out --live for a line "
            "about each event",
            screen_obstacle());
    if (schedule && !schedule_parse(&session->schedule, schedule, &session->error))
        die_of(&session->error);
    request_prepare_page(&session->request, &page);
    page_spare(&page, "--events", session->events_path);
    session->for_page = page.path != NULL;
    session->all_steps = step || session->request.json || !session->request.quiet;
    session_open(session);
}

static void say_heading(const struct session *session)
{
    if (!session->request.json)
        run_say_heading(&session->report);
}

static bool tells_all(const struct session *session)
{
    return !session->request.json && !session->request.quiet;
}

static void run_freely(struct session *session)
{
    free_run_start(session);
    say_heading(session);
    if (tells_all(session)) {
        say("\n");
        session->narrate = run_say_event;
    }
    free_run_wait(session);
    free_run_stop(session);
}

static void run_live(struct session *session)
{
    screen_open();
    live_watch(free_run_start(session));
    free_run_stop(session);
    screen_close();
    if (session->error.kind == ERROR_INVALID)
        return;
    say_heading(session);
    if (tells_all(session)) /* the screen has gone, so the picture goes above the summary */
        picture_say(session_picture(session));
}

static void run_schedule(struct session *session)
{
    if (replay_follow(session) && !session->request.json) {
        run_say_heading(&session->report);
        run_say_steps(&session->report, session->request.quiet);
    }
    replay_stop(session);
}

static void run_by_hand(struct session *session)
{
    const bool on_screen = isatty(STDIN_FILENO) && !screen_obstacle();

    if (on_screen)
        step_open_screen(&session->report.heading);

    struct step_control *control = stepping_start(session);
    if (control && on_screen) {
        step_on_screen(control);
    } else if (control) {
        say_heading(session);
        step_on_lines(control, !tells_all(session));
    }
    screen_close();
    stepping_stop(session);
    if (control && on_screen && session->error.kind != ERROR_INVALID) {
        say_heading(session);
        run_say_steps(&session->report, !tells_all(session) || control->position == 0);
    }
}

/* Status 0 must not pass for an answer to a question that was asked, and never judged. */
static void warn_of_unjudged(const struct report *report)
{
    for (size_t i = 0; i < report->property_count; i++) {
        const struct property_report *property = &report->properties[i];

        if (property->required &&
            (property->answer == ANSWER_NONE || property->answer == ANSWER_UNKNOWN)) {
            complain("%s is required, but this run could not judge it: try 'run-problem check %s'",
                     property->name, report->heading.problem);
            return;
        }
    }
}

static enum status finish(struct session *session)
{
    const struct report *report = &session->report;
    struct error error = {0};

    summary_finish(session);

    /* The summary is still printed if the page cannot be written, and says so. */
    if (page.path && !page_write_run(&page, report, &error)) {
        complain("%s", error.message);
        summary_fail(session, &error);
    }
    if (session->request.json)
        json_print(run_json(report));
    else
        run_say(report);
    if (session->request.require && report->verdict == STATUS_OK)
        warn_of_unjudged(report);

    const enum status verdict = report->verdict;
    session_close(session);
    return verdict;
}

enum status command_run(int argc, char **argv)
{
    static struct session session;
    const struct rules *rules = &session.request.rules;

    parse(&session, argc, argv);

    const bool scheduled = schedule || step;
    if (!request_plan(&session.request, scheduled, &session.error))
        die_of(&session.error);
    if (!scheduled && (rules->queues != QUEUES_WEAK || rules->spurious))
        die(STATUS_INVALID,
            "in a free run the kernel decides who wakes: use %s%s with check, --step or "
            "--schedule, "
            "or leave it out",
            rules->spurious ? "--spurious" : "--queues=",
            rules->spurious ? "" : queues_names[rules->queues]);
    session.settings.tso = rules->tso;
    read_kills(&session);
    if (!precheck(&session.request, &session.error))
        die_of(&session.error);
    if ((live || step) && isatty(STDERR_FILENO)) /* what it prints would spoil the screen */
        session.request.workload.solution = loader_silenced(session.request.workload.solution);
    prepare(&session);
    if (live)
        run_live(&session);
    else if (step)
        run_by_hand(&session);
    else if (schedule)
        run_schedule(&session);
    else
        run_freely(&session);
    return finish(&session);
}
