local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"

describe("gaugerig cc", function()
  local box = Sandbox.for_each_test()

  it("keeps the old firmware when the linker's write fails", function()
    box:firmware "int main(void) { return 0; }"
    local old = box:read "fw.so"
    local status, output = box:shell("trap '' XFSZ; ulimit -f 20; "
      .. shell.join { Sandbox.command, "cc", "-g0", "-o", "fw.so", "fw.c" })
    assert.equal(2, status, output)
    expect.contains(output, "ld")
    assert.equal(old, box:read "fw.so")
  end)

  it("names dependency rules after its output", function()
    box:firmware("int main(void) { return 0; }", "-MD", "-MF", "fw.d")
    expect.contains(box:read "fw.d", "fw.so: fw.c")
  end)
end)
