local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"

local MIXED = [[
describe("outer", function()
  it("passes #quick", function() print "hello" end)
  describe("inner", function()
    it("fails on a brown-out", function()
      local rig = require("gaugerig").new()
      local gauge = rig:chip("lc709205f", { cell = rig:cell() })
      rig:run "100ms"
      assert.equal(1, gauge:read "ic_power_mode")
    end)
  end)
  pending "is not written"
  it("gives up", function() pending "no adapter" end)
end)
]]

local AWKWARD_NAME = [[<b> & "q" 'r' $(touch hacked) `x` \ #todo ]] .. "\1\255é"

describe("gaugerig run", function()
  local box = Sandbox.for_each_test()

  it("shows a failure with its line, the traffic, and a command that repeats it", function()
    box:write("a.lua", MIXED)
    local output = box:expect(1, "run", "a.lua", "--seed", "7")
    expect.contains(output, "ok    outer > passes #quick\n  | hello\n")
    expect.contains(output, "FAIL  outer > inner > fails on a brown-out    a.lua:8\n")
    expect.contains(output, "read  lc709205f.ic_power_mode = 0x0002  [15 > 02 00")
    expect.contains(output, "skip  outer > gives up (no adapter)")
    expect.contains(output, "\n1 passed, 1 failed, 2 skipped\n")
    expect.lacks(output, "\27")

    local command = output:match "Repeat with: ([^\n]+)"
    expect.contains(command, '--filter "outer > inner > fails on a brown-out" --seed 7')
    local repeated = box:exits(1, command)
    expect.contains(repeated, "0 passed, 1 failed\n")
  end)

  it("uses colour on a terminal, unless NO_COLOR is set", function()
    box:write("a.lua", MIXED)
    local on_terminal = shell.join { "script", "-qc", Sandbox.command_line("run", "a.lua"), "/dev/null" }
    expect.contains(select(2, box:shell("TERM=xterm NO_COLOR= " .. on_terminal)), "\27[31mFAIL")
    expect.lacks(select(2, box:shell("TERM=xterm NO_COLOR=1 " .. on_terminal)), "\27[")
  end)

  it("filters, excludes, lists and shards", function()
    box:write("a.lua", MIXED)
    local function listed(...) return box:expect(0, "run", "a.lua", "--list", ...) end
    assert.equal("a.lua:2: outer > passes #quick\n", listed("--filter", "#quick"))
    assert.equal("a.lua:12: outer > gives up\n", listed("--filter", "up", "--filter", "pass", "--exclude", "#quick"))
    assert.equal("a.lua:4: outer > inner > fails on a brown-out\na.lua:12: outer > gives up\n",
      listed("--shard", "2/2"))
  end)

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

  it("prints the same report with -j, and for the same seed in another process", function()
    local path = Sandbox.checkout .. "/scripts/lc709205f/firmware/crc.lua"
    local first = box:expect(0, "run", path, "--trace", "--seed", "5")
    assert.equal(first, box:expect(0, "run", path, "--trace", "--seed", "5", "-j", "4"))
    assert.not_equal(first, box:expect(0, "run", path, "--trace", "--seed", "6"))
  end)

  it("runs tests side by side with -j", function()
    box:succeed "mkfifo meet"
    box:write("a.lua", [[
      it("waits", function() assert.equal("x", io.open("meet"):read "a") end)
      it("arrives", function() io.open("meet", "w"):write("x"):close() end)]])
    box:expect(0, "run", "a.lua", "-j2", "--timeout", "1min")
  end)

  it("writes TAP that prove judges alike", function()
    box:write("a.lua", MIXED .. ("print 'noise' it(%q, function() error 'a\\nok 9' end)"):format(AWKWARD_NAME))
    local output = box:exits(1, Sandbox.command_line("run", "--tap", "a.lua") .. " >a.tap; prove --exec cat a.tap")
    expect.contains(output, "Failed tests:  2, 5")
    expect.contains(output, "less 2 skipped")
    expect.lacks(output, "Parse errors")
  end)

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

  it("fails a test that ends badly, and goes on", function()
    box:write("a.lua", [[
      it("exits", function() os.exit(0) end)
      it("is killed", function() os.execute "kill -9 $PPID" end)
      it("loops", function() while true do end end)
      it("arms", function() require("gaugerig").new():inject { kind = "stretch" } end)
      it("passes", function() end)]])
    local output = box:expect(1, "run", "a.lua", "--timeout", "3s", "-j2")
    expect.contains(output, "exited with status 0 before the test was over")
    expect.contains(output, "was killed: Killed")
    expect.contains(output, "still running after 3 s")
    expect.contains(output, 'a.lua:4\n  the fault { kind = "stretch" } never fired')
    expect.contains(output, "1 passed, 4 failed")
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
