/* Jobs are listed as they are added, and checked a few thousand at a time by threads that take them
 * in handfuls. No thread outlives that, so the caller is free to compile schemas between jobs. */
#include "run/run.h"

#include "run/input_file.h"
#include "run/output_queue.h"

enum {
    MOST_LISTED = 8192,
    MOST_ENTRIES_AT_ONCE = 32,
    FILE_COST = 16 << 10, /* opening a file takes about as long as checking this many bytes */
    /* A block may be this much larger than the document in it, and its offsets must still fit. */
    BLOCK_ALLOWANCE = 1 << 20,
};

/* One of a job, some problems, or neither for a skipped file. */
typedef struct Entry {
    Job job;
    bool is_owned;
    Problems *problems;
} Entry;

struct Run {
    RunOptions options;
    FileChecker *check;
    Sink *sink;
    ThreadPool pool;
    OutputQueue queue;
    Worker *worker;
    size_t job_count;
    LIST(Entry) entries;
    Arena strings;
    ThreadGroup group;
    pthread_mutex_t lock; /* for `next` */
    size_t next;
    atomic_size_t cost; /* of the entries met so far, in bytes */
};

Run *run_new(const RunOptions *options, FileChecker *check) {
    Run *run = NEW(Run);
    run->options = *options;
    run->check = check;
    if (run->options.read.max_size > DOCUMENT_LARGEST - BLOCK_ALLOWANCE)
        run->options.read.max_size = DOCUMENT_LARGEST - BLOCK_ALLOWANCE;
    run->sink = sink_new(&run->options);
    pool_start(&run->pool, &run->options);
    queue_start_files(&run->queue, &run->pool, run->sink);
    run->worker = worker_new(&run->options);
    pthread_mutex_init(&run->lock, NULL);
    return run;
}

static void check_job(Run *run, const Entry *entry, size_t left, Worker *worker, OutputSlot *slot) {
    InputFile file = input_file_new(&entry->job, entry->is_owned);
    if (left) {
        size_t threads = 1 + (run->cost += input_file_size(&file)) / BYTES_PER_THREAD;
        group_grow(&run->group, threads <= left ? threads : left + 1);
    }
    run->check(&file, worker, slot);
}

/* `left` entries had still to be handed out when this one was. */
static void check_entry(Run *run, const Entry *entry, size_t left, Worker *worker,
                        OutputSlot *slot) {
    if (entry->job.path) {
        check_job(run, entry, left, worker, slot);
    } else if (entry->problems) {
        slot->batch.stops_run = run->options.fail_fast && entry->problems->worst != STATUS_OK;
        slot_take_problems(slot, entry->problems);
    } else {
        slot->batch.summary.skipped_files++;
    }
}

/* Handfuls shrink towards the end of the list, so that the threads finish together. */
static bool check_next_entries(void *context, Worker *worker) {
    Run *run = context;
    pthread_mutex_lock(&run->lock);
    size_t first = run->next, left = run->entries.count - first;
    size_t count = left / 64 < MOST_ENTRIES_AT_ONCE ? left / 64 + 1 : MOST_ENTRIES_AT_ONCE;
    OutputSlot *slot = NULL;
    if (left && !queue_is_stopped(&run->queue)) {
        run->next += count;
        slot = slot_begin(&run->queue);
    }
    pthread_mutex_unlock(&run->lock);
    if (!slot)
        return false;
    for (size_t i = 0; i < count && !slot->batch.stops_run && !queue_is_stopped(&run->queue); i++)
        check_entry(run, &run->entries.items[first + i], left - count, worker, slot);
    slot_end(slot);
    return true;
}

void run_wait(Run *run) {
    run->group = (ThreadGroup){&run->pool, check_next_entries, .context = run};
    run->next = 0;
    run->cost = run->entries.count * FILE_COST;
    group_work(&run->group, run->worker);
    FOR_LIST (entry, run->entries) {
        if (entry->problems)
            problems_free(entry->problems);
        if (entry->job.file_state && entry->job.chooser->free_file_state)
            entry->job.chooser->free_file_state(entry->job.file_state);
    }
    run->entries.count = 0;
    arena_reset(&run->strings);
}

static void add_entry(Run *run, Entry entry) {
    LIST_PUSH(run->entries, entry);
    if (run->entries.count == MOST_LISTED)
        run_wait(run);
}

static const char *copy_string(Run *run, const char *string) {
    return string ? arena_copy(&run->strings, text_of(string)).data : NULL;
}

/* Standard input is checked with no other file open: if it is closed, one might get its number. */
bool run_add(Run *run, const Job *job) {
    const RunOptions *options = &run->options;
    bool is_alone = is_standard_input(job);
    if (is_alone)
        run_wait(run);
    Entry entry = {*job, .is_owned = !options->shard ||
                                     run->job_count % options->shard_count == options->shard - 1};
    run->job_count++;
    sink_note_file(run->sink, job->path);
    entry.job.path = copy_string(run, job->path);
    entry.job.reason = copy_string(run, job->reason);
    entry.job.guess = copy_string(run, job->guess);
    add_entry(run, entry);
    if (is_alone)
        run_wait(run);
    return !queue_is_stopped(&run->queue);
}

void run_add_problems(Run *run, Problems *problems) {
    if (!problems->list.count)
        return;
    Problems *kept = ARENA_NEW(&run->strings, Problems);
    *kept = *problems;
    *problems = (Problems){0};
    add_entry(run, (Entry){.problems = kept});
}

void run_skip(Run *run) {
    add_entry(run, (Entry){0});
}

Status run_finish(Run *run) {
    run_wait(run);
    Status status = sink_finish(run->sink);
    worker_free(run->worker);
    queue_free(&run->queue);
    pool_free(&run->pool);
    pthread_mutex_destroy(&run->lock);
    free(run->entries.items);
    arena_free(&run->strings);
    free(run);
    return status;
}
