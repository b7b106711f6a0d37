-- The worked example of docs/internals/adding-a-chip.md. To spare a rebuild, a preloaded catalogue stands in for the library's.
local Sandbox = require "sandbox"
local captures = require "captures"
local compiler = require "gaugerig.command.compiler"
local expect = require "expect"
local files = require "gaugerig.files"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local EXAMPLE = Sandbox.checkout .. "/examples/new-chip/"
local RIG = EXAMPLE .. "fixtures/rigs/chips/demo_gauge.rig"

-- The command was linked with room for the real catalogue, so this one must be no longer.
local CATALOGUE = [[
#include "catalogue.h"
#include "demo_gauge/demo_gauge.h"
const gr_chip_type *const gr_catalogue[] = {&gr_demo_gauge, NULL};
]]

local HASTY_FIRMWARE = [[
int main(void) {
    for (;; gr_delay_us(1000000)) {
        uint8_t code = 1, word[2];
        if (gr_i2c_transfer(0x36, &code, 1, word, 2) == 0) printf("%d\n", word[0] | word[1] << 8);
    }
}]]

local REPLAY = [[
it("replays", function()
  require("gaugerig.run_state").rigs = setmetatable({}, { __newindex = function() end }) -- replay closes them
  require("gaugerig.replay.chips").demo_gauge = dofile(%q)
  local status = require("gaugerig.command.replay").run(nil, { chip = {}, rig = %q, CAPTURE = "bus.vcd", power_on = 0 })
  assert.equal(%d, status)
end)]]

describe("the example of a new chip #long", function()
  local box = Sandbox.for_each_test()

  before_each(function()
    box:write("catalogue.c", CATALOGUE)
    box:succeed(shell.join(compiler.command("-shared", "-fPIC", "-std=c11", "-ffreestanding", "-Wall",
      "-Wextra", "-Wconversion", "-Wshadow", "-Werror", "-I" .. Sandbox.checkout .. "/emulators",
      "-I" .. EXAMPLE .. "emulators", "-o", "demo.so", "catalogue.c", EXAMPLE .. "emulators/demo_gauge/demo_gauge.c",
      paths.library(), "-Wl,-rpath," .. files.directory_of(paths.library()))))
  end)

  local function with_demo(status, ...)
    local actual, output = box:shell("LD_PRELOAD=./demo.so " .. shell.join { Sandbox.command, ... })
    assert.equal(status, actual, output)
    return output
  end

  it("passes its scenarios", function() expect.contains(with_demo(0, "run", EXAMPLE .. "scripts"), "3 passed") end)

  it("lets check find firmware that breaks its rule", function()
    local output = with_demo(1, "check", "--rig", RIG, box:firmware(HASTY_FIRMWARE), "--repeats", "0")
    expect.contains(output, "demo_gauge.not_ready")
  end)

  it("lets replay pass a changed voltage, and fail a wrong ID", function()
    for status, id in pairs { [0] = "30", [1] = "31" } do
      box:write("bus.vcd", captures.vcd { ("@6 36w 00 36r %s DE-"):format(id), "36w 01 36r 01 02-" })
      box:write("replay.lua", REPLAY:format(EXAMPLE .. "lua/gaugerig/replay/chips/demo_gauge.lua", RIG, status))
      with_demo(0, "run", "replay.lua")
    end
  end)
end)
