/* The default number of threads, on made-up /proc and /sys folders. */
#include "run/cores.h"
#include "support/check.h"

#include <ftw.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/stat.h>

typedef struct File {
    const char *path, *content;
} File;

static void create(const char *root, File file) {
    char path[256];
    snprintf(path, sizeof path, "%s/%s", root, file.path);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *stream = fopen(path, "w");
    if (CHECK(stream)) {
        fputs(file.content, stream);
        fclose(stream);
    }
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

static size_t quota_with(const File *files) {
    char root[] = "/tmp/jsv-cores-XXXXXX";
    if (!CHECK(mkdtemp(root)))
        return 0;
    for (; files->path; files++)
        create(root, *files);
    size_t cores = cores_in_quota(root);
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    return cores;
}

#define QUOTA(...) quota_with((File[]){__VA_ARGS__, {0}})

static void a_quota_is_rounded_up_to_whole_cores(void) {
    File groups = {"proc/self/cgroup", "0::/\n"};
    CHECK(QUOTA(groups, {"sys/fs/cgroup/cpu.max", "250000 100000\n"}) == 3);
    CHECK(QUOTA(groups, {"sys/fs/cgroup/cpu.max", "200000 100000\n"}) == 2);
    CHECK(QUOTA(groups, {"sys/fs/cgroup/cpu.max", "1000 100000\n"}) == 1);
}

static void the_tightest_ancestor_wins(void) {
    CHECK(QUOTA({"proc/self/cgroup", "0::/a/b/c\n"},
                {"sys/fs/cgroup/a/b/c/cpu.max", "max 100000\n"},
                {"sys/fs/cgroup/a/b/cpu.max", "800000 100000\n"},
                {"sys/fs/cgroup/a/cpu.max", "400000 100000\n"}) == 4);
}

static void a_version_1_container_is_limited_though_its_path_is_the_hosts(void) {
    CHECK(QUOTA({"proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/abc\n0::/\n"},
                {"sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "50000\n"},
                {"sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "50000\n"},
                {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000\n"},
                {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "50000\n"}) == 2);
}

static void no_quota_or_a_garbled_one_is_no_limit(void) {
    CHECK(QUOTA({"proc/nothing", ""}) == SIZE_MAX);
    CHECK(QUOTA({"proc/self/cgroup", "1:cpu:/\nnonsense\n"},
                {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                {"sys/fs/cgroup/cpu.max", "100000 0\n"}) == SIZE_MAX);
}

static void the_cpu_affinity_is_respected(void) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    if (sched_setaffinity(0, sizeof one, &one) == 0)
        CHECK(cores_available() == 1);
    else
        check_skip("the affinity cannot be set");
}

int main(void) {
    RUN(a_quota_is_rounded_up_to_whole_cores);
    RUN(the_tightest_ancestor_wins);
    RUN(a_version_1_container_is_limited_though_its_path_is_the_hosts);
    RUN(no_quota_or_a_garbled_one_is_no_limit);
    RUN(the_cpu_affinity_is_respected);
    return check_finish();
}
