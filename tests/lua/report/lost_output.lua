local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"

describe("a report on standard output", function()
  local box = Sandbox.for_each_test()

  it("that cannot be written is no pass", function()
    box:write("test.lua", 'it("passes", function() end)')
    local status, output = box:shell(shell.join { Sandbox.command, "run", "--tap", "test.lua" } .. " >/dev/full")
    assert.equal(2, status)
    expect.contains(output, "cannot write all of the standard output")
  end)
end)
