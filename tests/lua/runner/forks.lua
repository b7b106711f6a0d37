local Sandbox = require "sandbox"
local expect = require "expect"

describe("gaugerig run", function()
  local box = Sandbox.for_each_test()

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
end)

describe("a worker's result", function()
  local box = Sandbox.for_each_test()

  it("that finds no room is not blamed on the test", function()
    box:write("test.lua", 'it("passes", function() end)')
    local output = box:exits(2, "trap '' XFSZ; ulimit -f 0; " .. Sandbox.command_line("run", "test.lua"))
    expect.contains(output, "cannot keep results")
  end)
end)
