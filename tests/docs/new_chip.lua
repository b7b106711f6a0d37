-- The worked example of docs/internals/adding-a-chip.md, added to a copy of the command and its Lua modules.
-- To spare a rebuild, the longer catalogue and the new emulator are preloaded in front of the library.
local Sandbox = require "sandbox"
local captures = require "captures"
local compiler = require "gaugerig.command.compiler"
local expect = require "expect"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local EXAMPLE = Sandbox.checkout .. "/examples/new-chip/"
local EMULATORS = Sandbox.checkout .. "/emulators/"

-- It sets the threshold only once, and stops reading while ALERT is low.
local FIRMWARE = [[
int main(void) {
    gr_delay_us(BOOT_DELAY_US);
    gr_i2c_transfer(0x36, (uint8_t[]){2, 0xE4, 0x0C}, 3, NULL, 0);
    for (;; gr_delay_us(1000000)) {
        uint8_t code = 1, word[2];
        if (gr_pin_read(0) && gr_i2c_transfer(0x36, &code, 1, word, 2) == 0) printf("%d\n", word[0] | word[1] << 8);
    }
}]]

describe("the example of a new chip #long", function()
  local box = Sandbox.for_each_test()

  local function with_demo(status, ...)
    local actual, output = box:shell("LD_PRELOAD=./demo.so " .. shell.join { "home/gaugerig", ... })
    assert.equal(status, actual, output)
    return output
  end

  local function check(boot_delay_us)
    local firmware = box:firmware(FIRMWARE, "-DBOOT_DELAY_US=" .. boot_delay_us)
    return with_demo(1, "check", "--chip", "demo_gauge", firmware, "--repeats", "1")
  end

  local function replay(status, transfers, ...)
    box:write("bus.vcd", captures.vcd(transfers))
    return with_demo(status, "replay", "--chip", "demo_gauge", "bus.vcd", ...)
  end

  local function build(source)
    box:succeed(shell.join(compiler.command("-shared", "-fPIC", "-std=c11", "-ffreestanding", "-Wall", "-Wextra",
      "-Wconversion", "-Wshadow", "-Werror", "-I" .. EMULATORS, "-o", "demo.so", "catalogue.c",
      source, paths.library(), "-Wl,-rpath," .. paths.home)))
  end

  local function build_changed(sed_script)
    box:succeed(shell.join { "sed", sed_script, EXAMPLE .. "emulators/demo_gauge/demo_gauge.c" } .. " >changed.c")
    build "changed.c"
  end

  -- The chip gets its folder and its line in the catalogue, but no Lua file.
  before_each(function()
    box:succeed "mkdir -p home/share/lua home/fixtures/chips"
    box:succeed(shell.join { "cp", Sandbox.command, "home" })
    box:succeed(shell.join { "ln", "-s", paths.library(), "home/libgaugerig.so.0" })
    box:succeed(shell.join { "cp", "-r", paths.shared "lua/gaugerig", "home/share/lua" })
    box:succeed(shell.join { "cp", EMULATORS .. "catalogue.c", EMULATORS .. "catalogue.def", "." })
    box:succeed "echo 'CHIP(demo_gauge)' >> catalogue.def"
    build(EXAMPLE .. "emulators/demo_gauge/demo_gauge.c")
    with_demo(0, "--write-ready-rigs", "home/fixtures/chips") -- as the build does
  end)

  it("passes its scenarios", function() expect.contains(with_demo(0, "run", EXAMPLE .. "scripts"), "3 passed") end)

  it("lets check find firmware that breaks its rule", function() expect.contains(check(0), "demo_gauge.not_ready") end)

  it("lets check find a lost setting with no Lua file, and a mishandled alarm with one", function()
    local output = check(4000000)
    expect.contains(output, "FOUND  settings_after_chip_reset, demo_gauge.threshold,")
    assert.matches("Threshold %(0x02%) is still 0x0BB8 %(3000 mV%) after [^,]+, and should be 0x0CE4 %(3300 mV%)",
      output)
    assert.is_nil(output:find "stalls_during_alarm")

    box:succeed(shell.join { "cp", "-r", EXAMPLE .. "lua", "home/share" })
    expect.contains(check(4000000), "stalls_during_alarm")
  end)

  it("lets check take what the chip measures from its table", function()
    -- A thermometer that never alerts.
    build_changed [[s/GR_CELL_VOLTAGE_MV/GR_CELL_TEMPERATURE_C/; s/gauge->has_sample && /false \&\& /
      s/"mV", .flags = GR_COMPUTED/"C", .flags = GR_COMPUTED | GR_SIGNED/
      s/gr_cell_voltage_mv(gauge->chip.wiring.cell), 0/gauge->chip.wiring.cell->options.temp_c, -99/]]
    expect.contains(check(4000000), "temperature_wraps")
  end)

  it("names a field that the chip lacks", function()
    build_changed "s/[.]stop = on_stop/.stop = 0 ? on_stop : NULL/"
    expect.contains(with_demo(2, "--write-ready-rigs", "."), "demo_gauge has no .target->stop")
  end)

  it("lets replay pass a changed voltage, and fail a wrong ID or a setting that is not kept", function()
    local agreeing = { "36w 00 36r 30 DE-", "@6 36w 01 36r 01 02-", "36w 02 E4 0C", "36w 02", "36r E4 0C-" }
    replay(0, agreeing, "--power-on", "0")
    expect.contains(replay(1, { "36w 00 36r 31 DE-" }), "demo_gauge id")
    replay(0, { "36w 02 36r E5 0C-" })
    expect.contains(replay(1, { "36w 02 E4 0C", "36w 02 36r E5 0C-" }), "demo_gauge threshold")
  end)

  it("lets replay blame an early read only in a capture from power-on", function()
    local early_read = { "36w 01 36r 00 00-" }
    expect.contains(replay(1, early_read, "--power-on", "0"), "demo_gauge.not_ready")
    replay(0, early_read)
  end)
end)
