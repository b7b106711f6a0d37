local Sandbox = require "sandbox"
local expect = require "expect"

describe("gaugerig cc", function()
  local box = Sandbox.for_each_test()

  it("keeps the old firmware when the linker's write fails", function()
    box:firmware "int main(void) { return 0; }"
    local old = box:read "fw.so"
    local output = box:exits(2, "trap '' XFSZ; ulimit -f 20; "
      .. Sandbox.command_line("cc", "-g0", "-o", "fw.so", "fw.c"))
    expect.contains(output, "ld")
    assert.equal(old, box:read "fw.so")
  end)

  it("names dependency rules after its output", function()
    box:firmware("int main(void) { return 0; }", "-MD", "-MF", "fw.d")
    expect.contains(box:read "fw.d", "fw.so: fw.c")
  end)
end)
