#include "firmware/host/image.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *content_problem(const char *bytes, size_t size) {
    static const char asan_marker[] = "__asan_init";
    ElfW(Ehdr) header;
    if (size < sizeof header || memcmp(bytes, ELFMAG, SELFMAG) != 0)
        return "it is not a shared object; build it with `gaugerig cc`";
    memcpy(&header, bytes, sizeof header);
    if (header.e_type != ET_DYN) return "it is not a shared object; build it with `gaugerig cc`";
    if (header.e_shoff > size || (size_t)header.e_shnum * header.e_shentsize > size - header.e_shoff)
        return "the file is cut short; build it again";
    if (memmem(bytes, size, asan_marker, sizeof asan_marker) && !dlsym(RTLD_DEFAULT, asan_marker))
        return "it was built with AddressSanitizer; run it with `gaugerig run --asan`";
    return NULL;
}

static bool is_same_version(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

static const char *file_problem(int fd) {
    static struct stat last_good;
    struct stat status;
    if (fstat(fd, &status) != 0) return strerror(errno);
    if (is_same_version(&status, &last_good)) return NULL;
    if (!S_ISREG(status.st_mode)) return "it is not a file";
    if (status.st_size == 0) return "the file is empty";

    const size_t size = (size_t)status.st_size;
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    if (bytes == MAP_FAILED) return strerror(errno);
    const char *problem = content_problem(bytes, size);
    munmap(bytes, size);
    if (!problem) last_good = status;
    return problem;
}

bool gr_image_check(const char *path, gr_text *error) {
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    const char *problem = fd < 0 ? strerror(errno) : file_problem(fd);
    if (fd >= 0) close(fd);
    if (problem) gr_text_add(error, "%s", problem);
    return !problem;
}

static bool is_loaded(const char *path) {
    void *handle = dlopen(path, RTLD_NOW | RTLD_NOLOAD);
    if (handle) dlclose(handle);
    return handle != NULL;
}

static int copy_to_memory(const char *path) {
    const int source = open(path, O_RDONLY | O_CLOEXEC);
    if (source < 0) return -1;
    int copy = memfd_create("gaugerig-firmware", MFD_CLOEXEC);
    ssize_t copied = copy < 0 ? 0 : 1;
    while (copied > 0) copied = sendfile(copy, source, NULL, (size_t)1 << 24);
    if (copied < 0) {
        close(copy);
        copy = -1;
    }
    close(source);
    return copy;
}

typedef struct {
    char text[64];
} fd_path;

/* By process number, because gdb would take /proc/self as its own. */
static fd_path path_of(int fd) {
    fd_path path;
    snprintf(path.text, sizeof path.text, "/proc/%ld/fd/%d", (long)getpid(), fd);
    return path;
}

static struct {
    gr_image *image; /* NULL once it is prepared */
    const char *path;
    void (*on_mapped)(gr_image *image);
} loading;

static void prepare_loading_image(void) {
    gr_image *image = loading.image;
    if (!image || !gr_elf_object_find(&image->object, loading.path)) return;
    loading.image = NULL;
    /* Linkers put the dynamic section after the code. */
    image->code_start = (uintptr_t)image->object.base;
    image->code_end = (uintptr_t)image->object.dynamic;
    if (loading.on_mapped) loading.on_mapped(image);
}

/* The C library's start-up code calls this profiler's hook in each object, after relocation and before constructors. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
void __gmon_start__(void);
void __gmon_start__(void) { prepare_loading_image(); }
/* NOLINTEND(bugprone-reserved-identifier) */

bool gr_image_load(gr_image *image, const char *path, gr_text *error) {
    return gr_image_load_with(image, path, NULL, error);
}

bool gr_image_load_with(gr_image *image, const char *path, void (*on_mapped)(gr_image *image), gr_text *error) {
    *image = (gr_image){.copy_fd = -1};

    /* The loader shares one instance per file, so a second rig needs a copy. */
    fd_path copy;
    if (is_loaded(path)) {
        image->copy_fd = copy_to_memory(path);
        if (image->copy_fd < 0) {
            gr_text_add(error, "cannot copy it: %s", strerror(errno));
            return false;
        }
        copy = path_of(image->copy_fd);
        path = copy.text;
    }

    /* Firmware shares the C library with us, but must find rand() as it is after a reset. */
    srand(1); /* NOLINT(cert-msc32-c,cert-msc51-cpp) */

    loading.path = path;
    loading.on_mapped = on_mapped;
    loading.image = image;
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    /* For a file without the usual start-up code. */
    if (handle && loading.image == image) prepare_loading_image();
    loading.image = NULL;
    loading.path = NULL;
    image->handle = handle;
    if (!handle) gr_text_add(error, "%s", dlerror());
    return handle;
}

static int starts_at(struct dl_phdr_info *info, size_t size, void *base) {
    (void)size;
    return info->dlpi_addr == (uintptr_t)base;
}

bool gr_image_unload(gr_image *image) {
    if (image->handle) dlclose(image->handle);
    if (image->copy_fd >= 0) {
        /* If the loader kept this copy, its name must stay taken, or the next copy would get these statics. */
        const fd_path copy = path_of(image->copy_fd);
        if (!is_loaded(copy.text)) close(image->copy_fd);
    }
    const bool is_gone = !image->object.base || !dl_iterate_phdr(starts_at, image->object.base);
    *image = (gr_image){.copy_fd = -1};
    return is_gone;
}

bool gr_image_find(const gr_image *image, const char *name, gr_symbol *symbol) {
    Dl_info info;
    void *entry = NULL;
    void *address = image->handle ? dlsym(image->handle, name) : NULL;
    if (!address || !dladdr1(address, &info, &entry, RTLD_DL_SYMENT) || !entry ||
        (uintptr_t)info.dli_fbase != image->code_start)
        return false;

    const ElfW(Sym) *elf_symbol = entry;
    *symbol = (gr_symbol){address, elf_symbol->st_size, ELF64_ST_TYPE(elf_symbol->st_info) == STT_FUNC};
    return true;
}
