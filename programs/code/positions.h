/* A schedule names code by its line and column, so that it outlasts a change in the compiler's
 * flags. Several pieces of code may have one position. */
#ifndef PROGRAMS_CODE_POSITIONS_H
#define PROGRAMS_CODE_POSITIONS_H

#include "model/schedule.h"
#include "programs/code/image.h"

/* Files are numbered through all the executables, so each function needs the image's number. */

/* Set the stop's position to that of a site, if the site is in this image. */
void position_of_site(const struct image *image, size_t number, code_site site,
                      struct schedule_stop *stop);

/* Flip a bit in `flags`, which has a byte for each site, to `on` wherever code has that position.
 */
void position_mark(const struct image *image, size_t number, const struct schedule_stop *stop,
                   uint8_t flags[], unsigned flag, bool on);

#endif
