#include "observers/recording/json_string.h"

#include "observers/characters.h"

void gr_put_json_string(FILE *file, const char *text, size_t length) {
    fputc('"', file);
    for (size_t i = 0; i < length;) {
        const gr_character character = gr_first_character(text + i, length - i);
        if (character.is_stray) fputs("\\ufffd", file);
        else if (gr_is_control(character) || text[i] == '\t') fprintf(file, "\\u%04x", (unsigned)character.code);
        else if (text[i] == '"' || text[i] == '\\') fprintf(file, "\\%c", text[i]);
        else fwrite(text + i, 1, character.size_bytes, file);
        i += character.size_bytes;
    }
    fputc('"', file);
}
