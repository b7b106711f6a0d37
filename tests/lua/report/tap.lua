local Sandbox = require "sandbox"
local expect = require "expect"
local specimens = require "specimens"

local MIXED, AWKWARD_NAME = specimens.MIXED, specimens.AWKWARD_NAME

describe("gaugerig run", function()
  local box = Sandbox.for_each_test()

  it("writes TAP that prove judges alike", function()
    box:write("a.lua", MIXED .. ("print 'noise' it(%q, function() error 'a\\nok 9' end)"):format(AWKWARD_NAME))
    local output = box:exits(1, Sandbox.command_line("run", "--tap", "a.lua") .. " >a.tap; prove --exec cat a.tap")
    expect.contains(output, "Failed tests:  2, 5")
    expect.contains(output, "less 2 skipped")
    expect.lacks(output, "Parse errors")
  end)
end)
