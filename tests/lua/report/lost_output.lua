local Sandbox = require "sandbox"
local expect = require "expect"

describe("a report on standard output", function()
  local box = Sandbox.for_each_test()

  it("that cannot be written is no pass", function()
    box:write("test.lua", 'it("passes", function() end)')
    local output = box:exits(2, Sandbox.command_line("run", "--tap", "test.lua") .. " >/dev/full")
    expect.contains(output, "cannot write all of the standard output")
  end)
end)
