/* A schema's location that each instance completes, such as "events/{/type}.json". Each
 * "{/json/pointer}" stands for the string or integer at that place in the instance. */
#pragma once

#include "discover/schema_cache.h"
#include "run/chooser.h"

#include <pthread.h>

typedef struct TemplateOptions {
    Text folder; /* that a relative path starts from */
    Text written;
    Place place; /* where it is written, if in a file */
    Text source; /* the same for -v, as in "the rule at .jsv.json:3"; may be empty */
    NamedBy named_by;
    SchemaCache *cache;
    pthread_mutex_t *lock; /* held while the cache is used */
    bool hides_values;
    bool only_loads; /* skip each instance once its schema is loaded */
} TemplateOptions;

typedef struct SchemaTemplate SchemaTemplate;

/* Whether `written` has a placeholder that is not part of the name of a file that exists. */
bool is_template(Text folder, Text written);

/* Adds a problem if the template can name no schema at all. The texts of `options` are copied. */
SchemaTemplate *template_new(const TemplateOptions *options, Problems *problems);
void template_free(SchemaTemplate *template);

/* NULL if template_new found a problem. */
const SchemaChooser *template_chooser(const SchemaTemplate *template);
