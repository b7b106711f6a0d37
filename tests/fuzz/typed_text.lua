-- What is typed, not read from a file.
local Sandbox = require "sandbox"
local Session = require "gaugerig.console.session"
local adapter = require "gaugerig.bridge.adapter"
local campaign = require "campaign"
local completion = require "gaugerig.console.completion"
local duration = require "gaugerig.duration"
local expect = require "expect"
local gaugerig = require "gaugerig"
local mutate = require "mutate"
local refusal = require "refusal"
local shell = require "gaugerig.shell"

local console_lines = { "inject nack_address times=3", "inject flip_bit gauge rsoc byte=1 bit=7 rate=0.5 nth=2",
  'inject stretch duration="40ms" direction=read', "clear 1", "clear", "faults", "regs gauge volt", "cells",
  "step 10ms", "speed 2.5x", "watch faults", "help rig.i2c", "help inject", "pause", 'gauge:read "rsoc"',
  'gauge:pin("ALARMB"):get()', "cell:set { load_ma = 20 }", "rig.i2c:transfer(0x0B, { 9 }, 3)", "faults[1]:fired()",
  "{ 1.5, a = { [2] = cell } }" }
local console_words = { words = { "gauge", "cell", "rig", "kind=", "chip=", "register=", "times=forever", "{}" } }

local function mutated(samples, format) return mutate(samples[math.random(#samples)], format, campaign.run_bytes) end

local function fuzz(name, samples, format, check)
  local count = 500 * campaign.rounds
  local path = campaign.begin(name, count)
  for _ = 1, count do
    local text, start_s = mutated(samples, format), os.clock()
    campaign.put(path, text)
    check(text)
    assert(os.clock() - start_s < campaign.hang_s, "it hung")
  end
  os.remove(path)
end

describe("fuzzing finds nothing in", function()
  local box = Sandbox.for_each_test()

  it("durations", function()
    fuzz("duration", { "100ms", "1.5 h", "2e3us", "200y" }, { words = { "us", "min", "y", "e", "e-" } }, function(text)
      local ns, problem = duration.parse(text)
      if not ns then return refusal.check(problem) end
      assert(math.type(ns) == "integer" and ns >= 0 and ns <= duration.LONGEST_NS, "it is out of range")
      assert.near(ns, assert(duration.parse(duration.format(ns))), ns * 1e-15)
    end)
  end)

  it("adapters' URLs", function()
    fuzz("url", { "ftdi://FT1/B?speed_hz=50000&latches" }, { words = { "/A", "?", "&", "speed_hz=" } }, function(text)
      local url, problem = adapter.parse_url(text)
      if not url then return refusal.check(problem) end
      assert(url.speed_hz >= 20000 and url.speed_hz <= 400000 and url.channel <= 1, "it is out of range")
    end)
  end)

  it("the console's completion", function()
    local session = Session.new(function() return gaugerig.load(gaugerig.fixture "chips/lc709205f.rig") end)
    fuzz("completion", console_lines, console_words, function(text)
      local rest, candidates = completion.complete(session, text)
      for _, candidate in ipairs(candidates) do expect.contains(candidate, rest) end
    end)
  end)

  it("the console's lines", function()
    local count = 200
    local path = campaign.begin("console", count * campaign.rounds)
    for _ = 1, campaign.rounds do
      -- The lines are Lua, so whatever reaches outside the rig is taken away first.
      local lines = { "os, io, require, load, loadfile, dofile, package, debug, gaugerig = 0, 0, 0, 0, 0, 0, 0, 0, 0" }
      for _ = 1, count do
        table.insert(lines, (mutated(console_lines, console_words):gsub("save", ""):gsub("firmware", "")))
        table.insert(lines, "'\n]])") -- ends a statement that was left open
      end
      campaign.put(path, table.concat(lines, "\n") .. "\nsave saved.lua\n")
      local status, output = box:shell(Sandbox.command_line("console", "--chip", "lc709205f") .. " <"
        .. shell.quote(path))
      assert.equal(0, status, output:sub(-2000))
      for line in output:gmatch "[^\n]+" do assert(not refusal.is_accident(line), line) end
      assert(load(box:read "saved.lua"))
      os.remove(box:path "saved.lua")
    end
    os.remove(path)
  end)
end)
