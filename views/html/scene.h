/* A scene, as page/data.d.ts has it. */
#ifndef VIEWS_HTML_SCENE_H
#define VIEWS_HTML_SCENE_H

#include "model/scene.h"
#include "views/html/compact.h"

/* An array of places in `parts`: the scene's totals, its places and its things. It is empty for
 * NULL. */
json_t *scene_json(struct value_set *parts, const struct scene *scene);

#endif
