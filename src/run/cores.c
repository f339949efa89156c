/* A container sees all the host's cores, but is throttled once it uses more than its quota. Inside
 * one, the group's path often names folders that are not mounted, so every ancestor is tried. */
#include "run/cores.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/system.h"

#include <stdio.h>

/* Reads up to two numbers from a file. What is missing or is no number, such as "max", is 0. */
static void read_numbers(const char *folder, const char *name, long numbers[2]) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", folder, name);
    FILE *file = fopen(buffer_string(&path), "re");
    buffer_free(&path);
    char line[64] = "", *rest;
    if (file && !fgets(line, sizeof line, file))
        line[0] = '\0';
    if (file)
        fclose(file);
    numbers[0] = strtol(line, &rest, 10);
    numbers[1] = strtol(rest, NULL, 10);
}

static size_t folder_quota(const char *folder, bool is_v2) {
    long quota[2], period[2];
    read_numbers(folder, is_v2 ? "cpu.max" : "cpu.cfs_quota_us", quota);
    if (quota[0] <= 0)
        return SIZE_MAX;
    period[0] = quota[1];
    if (!is_v2)
        read_numbers(folder, "cpu.cfs_period_us", period);
    return period[0] > 0 ? (size_t)((quota[0] - 1) / period[0] + 1) : SIZE_MAX;
}

static size_t group_quota(const char *root, Text group, bool is_v2) {
    Buffer folder = {0};
    buffer_printf(&folder, "%s/sys/fs/cgroup%s", root, is_v2 ? "" : "/cpu");
    size_t top = folder.length, tightest = SIZE_MAX;
    buffer_add(&folder, text_is(group, "/") ? TEXT("") : group);
    for (;;) {
        size_t cores = folder_quota(buffer_string(&folder), is_v2);
        tightest = cores < tightest ? cores : tightest;
        if (folder.length == top)
            break;
        while (--folder.length > top && folder.data[folder.length] != '/')
            continue;
    }
    buffer_free(&folder);
    return tightest;
}

static bool lists_cpu(Text controllers) {
    for (size_t end; controllers.length; controllers = text_from(controllers, end + 1)) {
        end = text_find(controllers, ',');
        if (text_is(text_slice(controllers, 0, end), "cpu"))
            return true;
    }
    return false;
}

/* line = number ":" [controller {"," controller}] ":" group */
static size_t line_quota(const char *root, Text line) {
    line = text_from(line, text_find(line, ':') + 1);
    Text controllers = text_slice(line, 0, text_find(line, ':'));
    if (controllers.length && !lists_cpu(controllers))
        return SIZE_MAX;
    Text group = text_trim(text_from(line, controllers.length + 1));
    return group_quota(root, group, !controllers.length);
}

size_t cores_in_quota(const char *root) {
    char line[4096];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *groups = fopen(line, "re");
    size_t tightest = SIZE_MAX;
    while (groups && fgets(line, sizeof line, groups)) {
        size_t cores = line_quota(root, text_of(line));
        tightest = cores < tightest ? cores : tightest;
    }
    if (groups)
        fclose(groups);
    return tightest;
}

size_t cores_available(void) {
    size_t allowed = system_cores();
    if (allowed <= 1)
        return 1;
    size_t quota = cores_in_quota("");
    return quota < allowed ? quota : allowed;
}
