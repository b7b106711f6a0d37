local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"

describe("a worker's result", function()
  local box = Sandbox.for_each_test()

  it("that finds no room is not blamed on the test", function()
    box:write("test.lua", 'it("passes", function() end)')
    local status, output = box:shell("trap '' XFSZ; ulimit -f 0; " .. shell.join { Sandbox.command, "run", "test.lua" })
    assert.equal(2, status, output)
    expect.contains(output, "cannot keep results")
  end)
end)
