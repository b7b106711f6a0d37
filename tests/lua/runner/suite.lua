local Sandbox = require "sandbox"
local expect = require "expect"

describe("gaugerig run", function()
  local box = Sandbox.for_each_test()

  it("runs hooks in order, also after a failure", function()
    box:write("a.lua", [[
      local function say(word) return function() io.write(word, " ") end end
      setup(say "setup") teardown(say "teardown") before_each(say "before") after_each(say "after")
      describe("d", function()
        it("t", function() say "test" () error "no" end)
        before_each(say "in") after_each(say "out")
      end)]])
    expect.contains(box:expect(1, "run", "a.lua"), "setup before in test out after teardown")
  end)

  it("keeps tests, files and their helper modules apart", function()
    for _, name in ipairs { "x", "y" } do
      box:write(name .. "/helper.lua", ("return { name = %q }"):format(name))
      box:write(name .. "/a.lua", ([[
        assert.is_nil(global); global = require "helper".name
        local count = 0
        for _ = 1, 2 do
          it("t", function()
            count = count + 1
            assert.same({ 1, %q, %q }, { count, global, require "helper".name })
          end)
        end]]):format(name, name))
    end
    expect.contains(box:expect(0, "run", ".", "x/a.lua"), "4 passed, 0 failed")
  end)

  it("names the line of a file that does not load, and runs the others", function()
    box:write("a.lua", "it('a', function() end)\nit('b' function() end)")
    box:write("b.lua", "\239\187\191it('fine', function() end)\r\n")
    box:write("c.lua", "\nrequire('gaugerig').new()")
    box:write("d.lua", "os.exit(0)")
    box:write("e.lua", "\255\254i\0t\0")
    local output = box:expect(2, "run", ".")
    for _, fragment in ipairs {
      "a.lua:2: ')' expected", "c.lua:2: create the rig inside", "d.lua:1: a scenario must not call os.exit",
      "e.lua:1: the file is UTF-16", "1 passed, 4 failed",
    } do
      expect.contains(output, fragment)
    end
  end)
end)
