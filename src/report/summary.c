/* `summary`: nothing for each instance, and at the end one line for each kind of fault. tally.c
 * does the counting, which a terminal's last lines use too.
 *
 *     90512  /age  expected a string, found an integer [type]  feed.ndjson:2, 4, 6, ...
 */
#include "report/renderer.h"

const Renderer SUMMARY_RENDERER = {
    .name = "summary",
    .is_for_people = true,
    .counts_kinds = true,
};
