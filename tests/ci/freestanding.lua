-- `make freestanding` runs the script on the emulators. Here it must refuse what they must not do.
local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"

describe("ci/freestanding #long", function()
  local box = Sandbox.for_each_test()

  local function check(status, source)
    box:write("src/a.c", source)
    return box:exits(status, shell.join { Sandbox.checkout .. "/ci/freestanding", "src" })
  end

  it("allows constants, the compiler's helpers and calls between files", function()
    box:write("src/sub/b.c", "const double table[] = {1, 2}; double half(double x) { return x / 3; }")
    check(0, "extern const double table[]; double half(double x); double f(int i) { return half(table[i]); }")
  end)

  it("refuses the C library and writable globals", function()
    expect.contains(check(1, "double exp(double x); double f(double x) { return exp(x); }"), "a.c needs exp")
    expect.contains(check(1, "#include <stdio.h>\nint f(void) { return 1; }"), "stdio.h")
    expect.contains(check(1, "int f(void) { static int count; return ++count; }"), "a.c has 4 bytes of writable")
    expect.contains(check(1, "int level = 3;"), "writable globals in .data")
  end)
end)
