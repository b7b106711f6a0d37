/* The console's keyboard: reads a line while Lua keeps the rig running, and turns Ctrl-C into an error. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "core.h"

#define CTRL_D 0x04
#define DELETE 0x7F
#define HOOK_INSTRUCTIONS 1000
#define LONGEST_LINE_BYTES (1 << 20)
#define LIBRARY_KEY "gaugerig.library_source"

/* The arguments of read_line. */
enum { PROMPT = 1, IDLE, COMPLETE };

static volatile sig_atomic_t interrupted, was_suspended;
static lua_State *reader; /* set while a line is being read */
static bool is_terminal, callback_failed;
static char prompt[32], typed[4096];
static size_t typed_count;
static struct termios usual_mode, editing_mode;
static void (*on_terminate_before)(int);

/* Leaves the results on the stack, or the error for read_line to raise once the terminal is restored. */
static bool call_back(int argument_count, int result_count) {
    callback_failed = lua_pcall(reader, argument_count, result_count, 0) != LUA_OK;
    return !callback_failed;
}

static bool has_input(int patience_ms) { return poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, patience_ms) > 0; }

static void show_above_line(const char *text);

/* False at the end of input, and on Ctrl-C. */
static bool read_byte(char *byte) {
    for (int patience_ms = 0; !interrupted && !callback_failed;) {
        if (has_input(patience_ms)) {
            const ssize_t count = read(STDIN_FILENO, byte, 1);
            if (count >= 0 || (errno != EINTR && errno != EAGAIN)) return count == 1;
        }
        if (was_suspended) show_above_line("");
        was_suspended = 0;
        lua_pushvalue(reader, IDLE);
        if (!call_back(0, 1)) break;
        patience_ms = (int)lua_tointeger(reader, -1);
        lua_pop(reader, 1);
    }
    return false;
}

static void put(const char *text) {
    fputs(text, stdout);
    fflush(stdout);
}

static bool read_piped_line(lua_State *L) {
    luaL_Buffer line;
    luaL_buffinit(L, &line);
    char byte = 0;
    while (luaL_bufflen(&line) <= LONGEST_LINE_BYTES && read_byte(&byte) && byte != '\n') luaL_addchar(&line, byte);
    if (luaL_bufflen(&line) > LONGEST_LINE_BYTES) {
        lua_pushliteral(L, "a line of the input is longer than the limit of 1 MiB");
        callback_failed = true;
    }
    if (callback_failed) return false;
    const bool has_line = byte == '\n' || luaL_bufflen(&line) > 0;
    luaL_pushresult(&line);
    return has_line;
}

static void erase_character(void) {
    while (typed_count > 0 && (typed[typed_count - 1] & 0xC0) == 0x80) typed_count--;
    if (typed_count == 0) return;
    typed_count--;
    put("\b \b");
}

/* It echoes by itself: the terminal would not tell it what to show again after traffic. */
static bool read_plain_line(lua_State *L) {
    if (!is_terminal) return read_piped_line(L);
    editing_mode = usual_mode;
    editing_mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    editing_mode.c_cc[VMIN] = 1;
    tcsetattr(STDIN_FILENO, TCSANOW, &editing_mode);
    put(prompt);
    typed_count = 0;
    char byte = 0;
    while (read_byte(&byte) && byte != '\n' && (byte != CTRL_D || typed_count > 0)) {
        if (byte == '\b' || byte == DELETE) {
            erase_character();
        } else if ((unsigned char)byte >= ' ' && typed_count < sizeof typed) {
            typed[typed_count++] = byte;
            put((char[]){byte, '\0'});
        }
    }
    tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
    if (byte != '\n') return false;
    put("\n");
    lua_pushlstring(L, typed, typed_count);
    return true;
}

static void show_above_plain_line(const char *text) {
    printf("\r%*s\r%s%s%.*s", (int)(strlen(prompt) + typed_count), "", text, prompt, (int)typed_count, typed);
    fflush(stdout);
}

#ifdef GR_WITH_LIBEDIT
#include <histedit.h>
#include <locale.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <wchar.h>

#define HISTORY_LINES 1000

static EditLine *editor;
static History *past_lines;

static char *get_prompt(EditLine *unused) {
    (void)unused;
    return prompt;
}

static int get_character(EditLine *unused, wchar_t *character) {
    (void)unused;
    tcgetattr(STDIN_FILENO, &editing_mode);
    mbstate_t state = {0};
    for (char byte = 0; read_byte(&byte);) {
        const size_t length = mbrtowc(character, &byte, 1, &state);
        if (length <= 1) return 1;
        if (length == (size_t)-1) state = (mbstate_t){0};
    }
    return 0;
}

static unsigned char complete(EditLine *unused, int key) {
    (void)unused, (void)key;
    const LineInfo *line = el_line(editor);
    lua_pushvalue(reader, COMPLETE);
    lua_pushlstring(reader, line->buffer, (size_t)(line->cursor - line->buffer));
    if (!call_back(1, 1)) return CC_EOF;
    const char *rest = lua_tostring(reader, -1);
    if (rest && *rest) el_insertstr(editor, rest);
    lua_pop(reader, 1);
    return CC_REFRESH;
}

/* The line may have wrapped, so its first row is found from the cursor's place in it. */
static void show_above_edited_line(const char *text) {
    const LineInfoW *line = el_wline(editor);
    size_t column = strlen(prompt);
    for (const wchar_t *character = line->buffer; character < line->cursor; character++)
        column += wcwidth(*character) < 0 ? 2 : (size_t)wcwidth(*character);
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    const size_t row = column / (size.ws_col ? size.ws_col : 80);
    if (row > 0) printf("\033[%zuA", row);
    printf("\r\033[J%s", text);
    el_resize(editor);
    el_set(editor, EL_REFRESH);
}

static void open_editor(void) {
    const char *terminal = getenv("TERM");
    if (terminal && strcmp(terminal, "dumb") == 0) return;
    setlocale(LC_CTYPE, "");
    editor = el_init("gaugerig", stdin, stdout, stderr);
    if (!editor) return;
    past_lines = history_init();
    HistEvent event;
    history(past_lines, &event, H_SETSIZE, HISTORY_LINES);
    history(past_lines, &event, H_SETUNIQUE, 1);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_HIST, history, past_lines);
    el_set(editor, EL_PROMPT, get_prompt);
    el_wset(editor, EL_GETCFN, get_character);
    el_set(editor, EL_ADDFN, "complete", "Complete a name", complete);
    el_set(editor, EL_BIND, "^I", "complete", NULL);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
}

static bool read_any_line(lua_State *L) {
    if (!editor) return read_plain_line(L);
    int count = 0;
    el_resize(editor);
    el_set(editor, EL_PREP_TERM, 1); /* before the prompt shows, or a quick Ctrl-D would be lost */
    const char *line = el_gets(editor, &count);
    if (!line || callback_failed || interrupted) return false;
    const char *text = lua_pushlstring(L, line, strcspn(line, "\n"));
    HistEvent event;
    if (*text) history(past_lines, &event, H_ENTER, text);
    return true;
}

static void show_above_line(const char *text) { (editor ? show_above_edited_line : show_above_plain_line)(text); }
#else
static void open_editor(void) {}
static bool read_any_line(lua_State *L) { return read_plain_line(L); }
static void show_above_line(const char *text) { show_above_plain_line(text); }
#endif

static void on_terminate(int number) {
    tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode); /* NOLINT(bugprone-signal-handler): POSIX allows it */
    signal(number, on_terminate_before);
    raise(number);
}

/* The shell has had the terminal since Ctrl-Z. */
static void on_continue(int number) {
    (void)number;
    was_suspended = reader != NULL;
    if (reader) tcsetattr(STDIN_FILENO, TCSANOW, &editing_mode); /* NOLINT(bugprone-signal-handler) */
}

static void on_interrupt(int number) {
    (void)number;
    interrupted = 1;
}

/* Only in the user's own code, so that no call of the library is left half done. */
static void raise_if_interrupted(lua_State *L, lua_Debug *frame) {
    lua_sethook(L, raise_if_interrupted, LUA_MASKCOUNT, interrupted ? 1 : HOOK_INSTRUCTIONS);
    if (!interrupted) return;
    lua_getinfo(L, "S", frame);
    lua_getfield(L, LUA_REGISTRYINDEX, LIBRARY_KEY);
    const bool in_library = strncmp(frame->source, lua_tostring(L, -1), lua_rawlen(L, -1)) == 0;
    lua_pop(L, 1);
    if (in_library) return;
    lua_pushliteral(L, "interrupted");
    lua_error(L);
}

/* Takes how the library's chunk names begin. Returns whether a person is typing. */
static int open_keyboard(lua_State *L) {
    lua_pushstring(L, luaL_checkstring(L, 1));
    lua_setfield(L, LUA_REGISTRYINDEX, LIBRARY_KEY);
    lua_sethook(L, raise_if_interrupted, LUA_MASKCOUNT, HOOK_INSTRUCTIONS);
    signal(SIGINT, on_interrupt);
    is_terminal = isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
    if (is_terminal) {
        tcgetattr(STDIN_FILENO, &usual_mode);
        on_terminate_before = signal(SIGTERM, on_terminate);
        signal(SIGCONT, on_continue);
        open_editor();
    }
    lua_pushboolean(L, isatty(STDIN_FILENO));
    return 1;
}

/*
 * Takes the prompt; idle(), which returns how many milliseconds to wait before its next call; and
 * complete(text), which returns what to insert. Returns the line, or nil at the end of input and on Ctrl-C.
 */
static int read_line(lua_State *L) {
    snprintf(prompt, sizeof prompt, "%s", luaL_checkstring(L, PROMPT));
    luaL_checktype(L, IDLE, LUA_TFUNCTION);
    luaL_checktype(L, COMPLETE, LUA_TFUNCTION);
    reader = L;
    callback_failed = false;
    const bool has_line = read_any_line(L) && !interrupted;
    reader = NULL;
    if (callback_failed) return lua_error(L);
    if (!has_line && is_terminal) put("\n");
    return has_line;
}

/* Prints whole lines, above the one being typed. */
static int show(lua_State *L) {
    const char *text = luaL_checkstring(L, 1);
    if (reader && is_terminal) show_above_line(text);
    else put(text);
    return 0;
}

static int is_interrupted(lua_State *L) {
    lua_pushboolean(L, interrupted);
    return 1;
}

static int forget_interrupt(lua_State *L) {
    (void)L;
    interrupted = 0;
    return 0;
}

void gr_lua_add_line_editor(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"open", open_keyboard},
        {"read_line", read_line},
        {"show", show},
        {"is_interrupted", is_interrupted},
        {"forget_interrupt", forget_interrupt},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    lua_setfield(L, -2, "line_editor");
}
