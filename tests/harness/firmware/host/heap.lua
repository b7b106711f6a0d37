local Sandbox = require "sandbox"
local expect = require "expect"
local rigs = require "rigs"

describe("a firmware's heap", function()
  local box = Sandbox.for_each_test()
  local rig

  before_each(function() rig = rigs.lc709205f "100ms" end)

  local function boot(statement)
    return rig:firmware(box:firmware(([[
      #include <string.h>
      static void fill(volatile char *at, long count) { while (count--) *at++ = 'A'; }
      int main(void) { char *volatile p; %s
        for (puts("done");;) gr_delay_us(1000000); }]]):format(statement), "-w", "-D_GNU_SOURCE"))
  end

  local function boot_cpp(source)
    local maps <close> = assert(io.open "/proc/self/maps")
    if maps:read "a":find "asan" then pending "AddressSanitizer owns operator new in this process" end
    box:write("fw.cpp", "#include <gaugerig/port.h>\n#include <cstdio>\n#line 1\n" .. source)
    box:expect(0, "cc", "-std=c++20", "-o", "fw.so", "fw.cpp")
    return rig:firmware(box:path "fw.so")
  end

  ---The reset keeps the failure from failing this test too.
  local function assert_fails(fw, cause, place)
    local ok, message = pcall(rig.run, rig, "1h")
    fw:reset()
    assert.is_false(ok)
    expect.contains(tostring(message), cause)
    expect.contains(tostring(message), place)
  end

  for statement, cause in pairs {
    ["p = malloc(24); fill(p, 25);"] = "overflowed the heap: it wrote past the end of a block of 24 bytes",
    ["p = calloc(4, 4); char *volatile next = malloc(1); fill(p, 4096);"] = "past the end of a block of 16 bytes",
    ["p = malloc(16); fill(p, 1L << 40);"] = "past the end of a block of 16 bytes, and then crashed",
    ["p = malloc(8); fill(p - 1, 1); free(p);"] = "before the start of a block of 8 bytes",
    ["p = strdup(\"abc\"); fill(p, 5); exit(0);"] = "past the end of a block of 4 bytes",
    ["p = realloc(malloc(9), 3); fill(p, 4);"] = "past the end of a block of 3 bytes",
    ["p = malloc(8); free(p); free(p);"] = "freed a heap block twice",
    ["p = malloc(8); free(p + 1);"] = "freed a pointer that is not the start of a heap block",
    ["for (;; gr_delay_us(1000000)) p = malloc(64 << 10);"] = "leaks memory: its heap has grown to 64 MiB",
    ["for (;;) p = malloc(1 << 20);"] = "leaks memory: its heap has grown to 1024 MiB",
  } do
    it("stops " .. statement, function() assert_fails(boot(statement), cause, "fw.c:3") end)
  end

  for _, statement in ipairs {
    "gr_delay_us(9000000); for (int i = 0; i < 300; i++) assert(p = malloc(1 << 20)); gr_delay_us(9); p = malloc(1);",
    "for (int i = 0; i < 5000; i++, gr_delay_us(10000)) { p = malloc(64 << 10); fill(p, 8); free(p); }",
    "asprintf((char **)&p, \"%d\", 7); p = realloc(p, 99); assert(!strcmp(p, \"7\")); free(p);",
    "p = strdup(\"kept\"); for (int n = 5; n < 9999; n++) p = realloc(p, n); assert(!strcmp(p, \"kept\"));",
    "p = malloc(40); fill(p, 40); free(p); p = calloc(40, 1); assert(!p[0] && !p[39] && (long)p % 16 == 0);",
    "volatile size_t huge = SIZE_MAX / 2; assert(!(p = calloc(huge, 4)));",
    "size_t size = 1; p = malloc(1); getline((char **)&p, &size, fmemopen(\"a long line\", 11, \"r\")); free(p);",
  } do
    it("serves " .. statement, function() assert.equal("done", boot(statement):wait_for(".+", "1min")) end)
  end

  it("is empty again after a reset", function()
    local fw = boot 'p = malloc(600 << 20); p = malloc(8); printf("%p %d\\n", p, p[0]); p[0] = 1;'
    local first = fw:wait_for("^0x.+", "1s")
    for _ = 1, 3 do
      fw:reset()
      assert.equal(first, fw:wait_for("^0x.+", "1s"))
    end
  end)

  it("guards what a constructor got from new", function()
    assert_fails(boot_cpp [[
      volatile char *block = new char[5];
      int main() { for (int i = 0;; i++, gr_delay_us(1000)) block[i] = 1; }]], "block of 5 bytes", "fw.cpp:1")
  end)

  it("shares blocks with the C++ library, and throws when one cannot be had", function()
    local fw = boot_cpp [[
      #include <sstream>
      #include <vector>
      std::vector<std::string> kept(3, std::string(40, 'k'));
      int main() {
        for (;; gr_delay_us(1000)) {
          std::string line(20, 'a');
          std::istringstream in(std::string(500, 'b'));
          std::getline(in, line);
          volatile size_t huge = 1UL << 60;
          try { char *volatile p = new char[huge]; } catch (std::bad_alloc &) { printf("%zu\n", line.size()); }
        }
      }]]
    for _ = 1, 3 do
      assert.equal("500", fw:wait_for(".+", "1s"))
      fw:reset()
    end
  end)
end)
