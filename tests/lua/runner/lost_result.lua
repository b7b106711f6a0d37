local Sandbox = require "sandbox"
local expect = require "expect"

describe("a worker's result", function()
  local box = Sandbox.for_each_test()

  it("that finds no room is not blamed on the test", function()
    box:write("test.lua", 'it("passes", function() end)')
    local output = box:exits(2, "trap '' XFSZ; ulimit -f 0; " .. Sandbox.command_line("run", "test.lua"))
    expect.contains(output, "cannot keep results")
  end)
end)
