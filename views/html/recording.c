#include "views/html/recording.h"

#include "views/html/scene.h"

/* From A for none of the slice to Z for all of it. It rounds up, so that nothing vanishes. */
static char share_letter(const struct lanes *lanes, int64_t ns)
{
    return (char)('A' + (ns * ('Z' - 'A') + lanes->slice_width - 1) / lanes->slice_width);
}

static json_t *slices_json(const struct lanes *lanes)
{
    json_t *shares = json_array();

    for (const struct lane *lane = lanes->each; lane < lanes->each + lanes->count; lane++) {
        char letters[2 * MOST_SLICES + 1], *end = letters;

        for (int64_t i = 0; i * lanes->slice_width < lanes->end; i++) {
            *end++ = share_letter(lanes, lane->slices[i].trying);
            *end++ = share_letter(lanes, lane->slices[i].inside);
        }
        *end = '\0';
        json_add(shares, json_string(letters));
    }
    return json_pack("{s:I, s:I, s:o}", "from", (json_int_t)lanes->changes[MOST_CHANGES - 1].ns,
                     "width", (json_int_t)lanes->slice_width, "shares", shares);
}

json_t *lanes_json(const struct lanes *lanes)
{
    json_t *changes = json_array(), *last_events = json_array();

    for (int worker = 0; worker < lanes->count; worker++) {
        json_add(changes, json_array());
        json_add(last_events, json_integer(lanes->each[worker].last_event));
    }
    for (size_t i = 0; i < lanes->change_count && i < MOST_CHANGES; i++) {
        json_t *lane = json_array_get(changes, (size_t)lanes->changes[i].worker);

        json_add(lane, json_integer(lanes->changes[i].ns));
        json_add(lane, json_integer(lanes->changes[i].phase));
    }
    return json_pack("{s:o, s:o, s:o*}", "changes", changes, "lastEvents", last_events, "slices",
                     lanes->change_count > MOST_CHANGES ? slices_json(lanes) : NULL);
}

static json_t *sample_json(const struct sample *sample, struct value_set *parts, json_t **frame)
{
    const struct timed_event *event = &sample->event;

    return json_pack("{s:I, s:I, s:i, s:o, s:i, s:o}", "seq", (json_int_t)event->seq, "ns",
                     (json_int_t)event->ns, "worker", event->task, "text", json_text(sample->text),
                     "broken", (int)event->broken, "frame",
                     changes_since(frame, scene_json(parts, sample->scene)));
}

json_t *recording_json(const struct recording *recording)
{
    json_t *samples = json_array(), *frame = NULL;
    struct value_set parts = value_set_open();

    for (size_t i = 0; i < recording->count; i++)
        json_add(samples, sample_json(&recording->samples[i], &parts, &frame));

    json_t *json = json_pack("{s:I, s:i, s:I, s:I, s:o, s:o, s:o}", "events",
                             (json_int_t)recording->event_count, "opening", RECORDING_OPENING,
                             "oneIn", (json_int_t)1 << recording->halvings, "end",
                             (json_int_t)recording->lanes->end, "shots", samples, "lastFrame",
                             changes_since(&frame, scene_json(&parts, recording->last_scene)),
                             "lanes", lanes_json(recording->lanes));
    json_put(json, "parts", value_set_close(&parts));
    json_decref(frame);
    return json;
}
