local Sandbox = require "sandbox"
local expect = require "expect"
local specimens = require "specimens"

local MIXED, AWKWARD_NAME = specimens.MIXED, specimens.AWKWARD_NAME

describe("gaugerig run", function()
  local box = Sandbox.for_each_test()

  it("writes JUnit XML in which any name stays text", function()
    box:write("a.lua", MIXED .. ("it(%q, function() print(%q) error ']]>' end)"):format(AWKWARD_NAME, AWKWARD_NAME))
    local output = box:expect(1, "run", "a.lua", "--junit", "r.xml")
    local function query(xpath) return box:xpath("r.xml", xpath) end
    assert.equal("5 2 2\n", query "concat(/*/@tests, ' ', count(//failure), ' ', count(//skipped))")
    assert.equal(AWKWARD_NAME:gsub("\1\255", "\\x01\\xFF") .. "\n", query "string(//testcase[5]/@name)")
    expect.contains(query "string(//testcase[2]/failure)", "a.lua:8")

    box:shell(output:match ".*Repeat with: ([^\n]+)")
    assert.equal(1, (box:shell "test -e hacked"))
  end)
end)
