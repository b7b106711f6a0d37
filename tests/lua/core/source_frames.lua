local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local rigs = require "rigs"

-- Each function notes an address within the call that leads to it.
local SOURCE = [[
#include <stdint.h>
extern char __ehdr_start[] __attribute__((visibility("hidden")));
volatile long noted;
__attribute__((noinline)) void note(void) { noted = (char *)__builtin_return_address(0) - 1 - __ehdr_start; }
#include "inner.h"
#ifdef __cplusplus
extern "C"
#endif
int outer(void) {
    inner(1);
    return (int)noted;
}
]]
local HEADER = [[
__attribute__((always_inline)) inline void inner(int by) {
    note();
    noted = noted + by - 1;
}
]]

describe("core.source_frames", function()
  local box = Sandbox.for_each_test()

  ---Returns the file, and the offset of the call in inner().
  local function build(compiler, name, flags)
    box:write("src/inner.h", HEADER)
    box:write("src/" .. name, SOURCE)
    box:succeed(("CC=%s %s %s"):format(compiler, Sandbox.command_line("cc", "-o", "fw.so", "src/" .. name), flags))
    return box:path "fw.so", rigs.lc709205f "100ms":firmware(box:path "fw.so"):call "outer"
  end

  for _, compiler in ipairs { "gcc", "clang" } do
    for _, level in ipairs { "-O0", "-Og", "-O2" } do
      for _, version in ipairs { "-gdwarf-4", "-gdwarf-5" } do
        local flags = level .. " " .. version
        it(("expands an inlined call in C and C++ from %s %s"):format(compiler, flags), function()
          for name, inner_name in pairs { ["fw.c"] = "inner", ["fw.cpp"] = "inner(int)" } do
            local path, offset = build(compiler, name, flags)
            local inner = { func = inner_name, file = box:path "src/inner.h", line = 2 }
            local outer = { func = "outer", file = box:path("src/" .. name), line = 10 }
            assert.same({ inner, outer, inner, outer }, core.source_frames(path, { offset, 0, -1, offset }))
          end
        end)
      end
    end
  end

  it("leaves out an address that has no line, unless it is asked to keep it", function()
    for _, flags in ipairs { "-g0", "-s" } do
      local path, offset = build("gcc", "fw.c", flags)
      assert.same({}, core.source_frames(path, { offset }))
      assert.same({ { func = "outer" } }, core.source_frames(path, { offset }, true))
    end
  end)

  it("finds nothing in a file that is not ELF", function()
    assert.same({}, core.source_frames(box:write("text", "int x;\n"), { 0x1100 }))
    assert.same({}, core.source_frames(box:path "missing", { 0x1100 }))
  end)
end)

describe("the stack of a crash", function()
  local box = Sandbox.for_each_test()

  ---With a PATH on which there is no program to ask.
  local function stack(...)
    box:firmware([[
      static inline __attribute__((always_inline)) void poke(void) { *(volatile int *)0 = 1; }
      static __attribute__((noinline)) void step(void) { poke(); }
      int main(void) { step(); }]], "-O0", ...)
    box:write("crash.lua", [[
      it("crashes", function()
        local rig = require("gaugerig").new()
        rig:firmware "fw.so"
        rig:run "1s"
      end)]])
    local lines = {}
    local output = box:exits(1, "PATH=/nonexistent " .. Sandbox.command_line("run", "crash.lua"))
    for line in output:gmatch "\n +(in [^\n]+)" do table.insert(lines, line) end
    return lines
  end

  it("has files, lines and inlined calls", function()
    local file = box:path "fw.c"
    assert.same({ "in poke at " .. file .. ":1", "in (inlined by) step at " .. file .. ":2",
      "in main at " .. file .. ":3" }, stack())
  end)

  it("has the names of functions when there is only a symbol table", function()
    assert.same({ "in step at fw.c:?", "in main at ??:?" }, stack "-g0")
  end)

  it("does not guess at a function whose symbol was stripped", function()
    assert.same({ "in ?? ??:0", "in main at ??:?" }, stack "-s")
  end)
end)
