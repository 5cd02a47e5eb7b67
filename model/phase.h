/* Where a task stands towards what it competes for. Its events move it. */
#ifndef MODEL_PHASE_H
#define MODEL_PHASE_H

enum phase {
    PHASE_OUTSIDE,
    PHASE_TRYING,
    PHASE_INSIDE,
};

#endif
