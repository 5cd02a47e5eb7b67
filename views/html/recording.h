/* A free run's recording, as a page's script takes it. */
#ifndef VIEWS_HTML_RECORDING_H
#define VIEWS_HTML_RECORDING_H

#include "model/recording.h"

json_t *recording_json(const struct recording *recording);
json_t *lanes_json(const struct lanes *lanes);

#endif
