/* The coloured tickets of Taubenfeld's black-white bakery.
 *
 * A ticket is its colour plus its number, so 102 is black 2; no number exceeds the count of
 * processes. The two must share a word: read in two halves, they let the numbers outgrow that. */
#ifndef IPCLAB_PARTS_BLACK_WHITE_H
#define IPCLAB_PARTS_BLACK_WHITE_H

#include <ipclab/parts/active-set.h>
#include <ipclab/parts/bakery.h>

enum {
    LAB_WHITE = 0,
    LAB_BLACK = 100,
};

struct lab_black_white {
    lab_word colour; /* of the tickets now being drawn */
    lab_word choosing[LAB_MAX_PROCS];
    lab_word ticket[LAB_MAX_PROCS];
};

static inline int lab_number_of(int ticket)
{
    return ticket % LAB_BLACK;
}

static inline int lab_colour_of(int ticket)
{
    return ticket - lab_number_of(ticket);
}

/* Spells out the low numbers, which are all that a few processes draw. */
static inline void lab_label_ticket(lab_word *ticket)
{
    const char *const white[] = {"white 0", "white 1", "white 2", "white 3"};
    const char *const black[] = {"black 0", "black 1", "black 2", "black 3"};

    for (int number = 0; number < (int)(sizeof white / sizeof *white); number++) {
        lab_word_label(ticket, LAB_WHITE + number, white[number]);
        lab_word_label(ticket, LAB_BLACK + number, black[number]);
    }
}

static inline void lab_black_white_init(void *shared)
{
    struct lab_black_white *shop = shared;

    lab_word_init(&shop->colour, LAB_WHITE, "colour");
    lab_word_label(&shop->colour, LAB_WHITE, "white");
    lab_word_label(&shop->colour, LAB_BLACK, "black");
    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&shop->choosing[i], false, "choosing[%d]", i);
        lab_word_init(&shop->ticket[i], LAB_WHITE, "ticket[%d]", i);
        lab_label_ticket(&shop->ticket[i]);
    }
}

/* Takes and returns a ticket of the current colour, above those of that colour among `rivals`. */
static inline int lab_draw_coloured(struct lab_black_white *shop, lab_members rivals, int me)
{
    const int colour = lab_load(&shop->colour);
    int highest = colour;

    lab_store(&shop->ticket[me], colour);
    for (int other = 0; other < lab_procs(); other++) {
        if (!lab_is_member(rivals, other))
            continue;
        const int theirs = lab_load(&shop->ticket[other]);
        if (lab_colour_of(theirs) == colour && theirs > highest)
            highest = theirs;
    }
    lab_store(&shop->ticket[me], highest + 1);
    return highest + 1;
}

static inline bool lab_has_my_colour(struct lab_black_white *shop, int other, int mine)
{
    return lab_colour_of(lab_load(&shop->ticket[other])) == lab_colour_of(mine);
}

/* Within a colour, the lower number goes first. */
static inline bool lab_is_ahead_by_number(struct lab_black_white *shop, int other, int mine, int me)
{
    const int theirs = lab_load(&shop->ticket[other]);

    return lab_colour_of(theirs) == lab_colour_of(mine) &&
           lab_is_ahead(lab_number_of(theirs), other, lab_number_of(mine), me);
}

/* Between colours, the one that is no longer being drawn is older, and goes first. */
static inline bool lab_is_ahead_by_colour(struct lab_black_white *shop, int other, int mine)
{
    const int theirs = lab_load(&shop->ticket[other]);

    return lab_number_of(theirs) != 0 && lab_colour_of(theirs) != lab_colour_of(mine) &&
           lab_load(&shop->colour) == lab_colour_of(mine);
}

/* Returns once none of `rivals` is ahead of my ticket. */
static inline void lab_wait_coloured(struct lab_black_white *shop, lab_members rivals, int mine,
                                     int me)
{
    for (int other = 0; other < lab_procs(); other++) {
        if (!lab_is_member(rivals, other))
            continue;
        while (lab_load(&shop->choosing[other]))
            lab_pause();
        if (lab_has_my_colour(shop, other, mine)) {
            while (lab_is_ahead_by_number(shop, other, mine, me))
                lab_pause();
        } else {
            while (lab_is_ahead_by_colour(shop, other, mine))
                lab_pause();
        }
    }
}

/* Sends newcomers to the other colour, and gives up my number. */
static inline void lab_return_coloured(struct lab_black_white *shop, int colour, int me)
{
    lab_store(&shop->colour, colour == LAB_WHITE ? LAB_BLACK : LAB_WHITE);
    lab_store(&shop->ticket[me], colour);
}

#endif
