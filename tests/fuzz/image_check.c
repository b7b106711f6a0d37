/* Damages an ELF header, and gives the file to the check that comes before dlopen. Nothing is loaded. */
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "firmware/host/image.h"
#include "fuzzer.h"

#define SECTION_COUNT 3

typedef struct {
    ElfW(Ehdr) header;
    ElfW(Shdr) sections[SECTION_COUNT];
} library;

static bool is_accepted(const library *file, size_t size) {
    char path[32];
    gr_text error = {0};
    const int fd = memfd_create("image", MFD_CLOEXEC);
    if (fd < 0 || write(fd, file, size) != (ssize_t)size) abort();
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    const bool accepted = gr_image_check(path, &error);
    close(fd);
    if (accepted == (error.length > 0)) abort();
    return accepted;
}

/* Every four bytes say where to cut the file, and which byte of its header to change to what. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    const library good = {{.e_ident = ELFMAG,
                           .e_type = ET_DYN,
                           .e_shoff = offsetof(library, sections),
                           .e_shentsize = sizeof(ElfW(Shdr)),
                           .e_shnum = SECTION_COUNT},
                          {{0}}};
    library file = good;
    for (const uint8_t *step = bytes; step + 4 <= bytes + count; step += 4) {
        const size_t size = step[0] % 2 ? sizeof file : step[1] % sizeof file;
        if (step[0] % 8 < 2) file = good;
        ((uint8_t *)&file)[step[2] % sizeof file.header] = step[3];
        const double end = (double)file.header.e_shoff + (double)file.header.e_shnum * file.header.e_shentsize;
        const bool is_whole = size >= sizeof file.header && end <= (double)size;
        const bool is_library = memcmp(file.header.e_ident, ELFMAG, SELFMAG) == 0 && file.header.e_type == ET_DYN;
        if (is_accepted(&file, size) && !(is_whole && is_library)) abort();
    }
    return 0;
}
