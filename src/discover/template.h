/* The chooser for a schema whose location is a template, such as "events/{/type}.json". */
#pragma once

#include "discover/location_template.h"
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

/* Adds a problem if the template can name no schema at all. The texts of `options` are copied. */
SchemaTemplate *template_new(const TemplateOptions *options, Problems *problems);
void template_free(SchemaTemplate *template);

/* NULL if template_new found a problem. */
const SchemaChooser *template_chooser(const SchemaTemplate *template);
