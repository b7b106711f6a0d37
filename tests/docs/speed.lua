local Sandbox = require "sandbox"
local files = require "gaugerig.files"

describe("the benchmark", function()
  local box = Sandbox.for_each_test()

  local function row_names(text)
    local list = {}
    for name in text:gmatch "\n| ([^|\n]+) | %d[^\n]* | [%d,.e+-]+ |" do table.insert(list, name) end
    return list
  end

  -- Far too small to time anything. Each command must still prove that it did its work.
  it("runs, and has the rows that the manual shows #long", function()
    local output = box:expect(0, "run", Sandbox.checkout .. "/tests/benchmark/table.lua", "--no-fork",
      "--set", "size=0.001", "--set", "rounds=1")
    assert.is_true(#row_names(output) > 0, output)
    assert.same(row_names(files.read(Sandbox.checkout .. "/docs/reference/speed.md")), row_names(output))
  end)
end)
