local Sandbox = require "sandbox"
local expect = require "expect"
local specimens = require "specimens"

describe("gaugerig run", function()
  local box = Sandbox.for_each_test()

  it("filters, excludes, lists and shards", function()
    box:write("a.lua", specimens.MIXED)
    local function listed(...) return box:expect(0, "run", "a.lua", "--list", ...) end
    assert.equal("a.lua:2: outer > passes #quick\n", listed("--filter", "#quick"))
    assert.equal("a.lua:12: outer > gives up\n", listed("--filter", "up", "--filter", "pass", "--exclude", "#quick"))
    assert.equal("a.lua:4: outer > inner > fails on a brown-out\na.lua:12: outer > gives up\n",
      listed("--shard", "2/2"))
  end)

  it("refuses bad usage with status 2", function()
    box:write("a.lua", "it('a', function() end)")
    box:write("empty.lua", "")
    box:write("skipped.lua", "pending 'a'")
    for fragment, words in pairs {
      ["a command is required"] = {},
      ["unknown command 'rum'"] = { "rum" },
      ["Did you mean '--filter'?"] = { "run", "a.lua", "--filtr", "x" },
      ["b.lua: No such file"] = { "run", "b.lua" },
      ["no tests in empty.lua"] = { "run", "empty.lua" },
      ["every one was skipped"] = { "run", "skipped.lua" },
      ["no tests left of 1"] = { "run", "a.lua", "--filter", "zz" },
      ["--seed takes a whole number"] = { "run", "a.lua", "--seed", "1.5" },
      ["--shard takes I/N"] = { "run", "a.lua", "--shard", "3/2" },
      ["there is no directory none"] = { "run", "a.lua", "--junit", "none/r.xml" },
      ["will not write over a.lua"] = { "run", "--junit", "a.lua", "a.lua" },
      ["cannot write /dev/full"] = { "run", "a.lua", "--junit", "/dev/full" },
      ["there is no file x.so"] = { "run", "a.lua", "--firmware", "x.so" },
      ["empty.lua was not tested"] = { "run", "a.lua", "--firmware", "empty.lua" },
      ["needs an output file"] = { "cc", "a.c" },
      ["needs at least one source"] = { "cc", "-o", "a.so" },
      ["over the source file a.c"] = { "cc", "-o", "a.c", "b.c" },
    } do
      expect.contains(box:expect(2, table.unpack(words)), fragment)
    end
  end)
end)
