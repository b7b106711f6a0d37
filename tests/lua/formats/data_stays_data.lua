local Sandbox = require "sandbox"
local captures = require "captures"
local core = require "gaugerig.core"
local expect = require "expect"
local gaugerig = require "gaugerig"
local shell = require "gaugerig.shell"

describe("loading a file runs no code", function()
  local box = Sandbox.for_each_test()

  local function readers()
    local rig = gaugerig.new()
    local cell = rig:cell()
    local flash = rig:chip("bq35100", { cell = cell }).flash
    return {
      [Sandbox.sample "version-1.profile"] = function(path) rig:cell { profile = path } end,
      [Sandbox.sample "version-1.flash"] = function(path) flash:load(path) end,
      [Sandbox.sample "meter.gg.csv"] = function(path) flash:import(path) end,
      [Sandbox.sample "radio_load.csv"] = function(path) cell:play(path) end,
      ["X: 1\n"] = function(path) rig.i2c:play(path) end,
      ["gaugerig_rig(1)\n"] = gaugerig.load,
      ["gaugerig-baseline 1\n"] = require("gaugerig.formats.baseline").read,
      [captures.logic_2 { "18w 08 1C 00" }] = function(path) box:expect(0, "replay", "--chip", "ads7142", path) end,
    }
  end

  it("from its contents", function()
    local source = ("io.open(%q, 'w')"):format(box:path "ran")
    for good, read in pairs(readers()) do
      for _, text in ipairs { source, string.dump(assert(load(source))),
        (good:gsub("1", function() return "(" .. source .. " and 1)" end)) } do
        assert.is_false((pcall(read, box:write("input", text))))
      end
    end
    assert.is_nil(core.file_kind(box:path "ran"))
  end)

  it("from its name", function()
    local name = [[$(touch ran) `touch ran`'; touch ran; '"; touch ran; "|%s]]
    for good, read in pairs(readers()) do read(box:write(name, good)) end
    box:write(name, Sandbox.sample "pulse_test.csv")
    box:expect(0, "profile", name, "-o", name .. ".profile")
    assert.equal(name, select(2, box:shell(shell.join { "printf", "%s", name })))
    assert.is_nil(core.file_kind(box:path "ran"))
    assert.is_nil(core.file_kind "ran")
  end)

  it("but a rig file's own words, for a bounded time and in bounded memory", function()
    for fragment, source in pairs {
      ['unknown word "load"'] = 'load "return 1"',
      ['unknown word "require"'] = 'require "os"',
      ['unknown word "getmetatable"'] = "getmetatable(_ENV)",
      ['unknown word "_G"'] = "_ENV._G.os.exit()",
      ["attempt to index a nil value"] = 'cell "a" {}._rig:firmware "/bin/true"',
      ["the rig file cannot call a string's methods"] = 'local text = ("x"):rep(1 << 40)',
      ["the rig file takes too much memory"] = 'local text = "x"; while true do text = text .. text end',
      ["the rig file does not finish"] = "local function again() return again() end; again()",
      ["the rig file makes more than 2000 calls"] = 'for number = 1, 1e9 do cell("c" .. number) {} end',
    } do
      expect.error("a.rig:2: " .. fragment, gaugerig.load, box:write("a.rig", "gaugerig_rig(1)\n" .. source))
      assert.equal("X", ("x"):upper())
      assert.is_true(collectgarbage "isrunning")
    end
    local rig = gaugerig.load(box:write("a.rig", 'gaugerig_rig(1) for n = 1, 3 do cell("c" .. n) { soc_pct = n } end'))
    assert.near(3, rig.parts.c3:state().soc_pct, 1e-9)
  end)
end)
