-- Each buggy variant must fail for its own reason, and each firmware scenario must be able to fail.
local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local expect = require "expect"
local gaugerig = require "gaugerig"
local names = require "gaugerig.names"

-- For each variant: a scenario that catches it, and what that says. "always" marks one that never gets going.
local families = {
  lc709205f = {
    alarm_needs_pin = { "a dip that was over", 'no line matching "alarm=low_voltage"' },
    alarm_never_cleared = { "stops once the cell has recovered", "its flag latches until the host clears it" },
    crc_ignored = { "a flipped bit", "reported 3304 mV, but the cell was at 3816 mV" },
    crc_not_read = { "reports the cell's voltage", "lc709205f.crc_not_read", always = true },
    crc_without_address = { "reports the cell's voltage", "lc709205f.write_crc_wrong", always = true },
    failed_read_is_zero = { "does not answer", "reported 0 mV" },
    halts_if_not_found = { "in the middle of a read", 'no line matching "voltage_mv' },
    halts_on_write_error = { "after a lost ACK", "status_bit was left at 0" },
    misses_gauge_reset = { "after a swap", "lc709205f.not_reinitialised" },
    no_bus_recovery = { "frees a stuck SDA", "-> bus_stuck" },
    no_timeout = { "SCL is held low", "it has no time-out" },
    restarts_gauge_at_boot = { "across a reset of the MCU", "RSOC jumped from 50 to 90 %" },
    settings_for_older_part = { "through a discharge", "Expected values to be near" },
    short_timeout = { "a stretch of 10 ms", "-> timeout" },
    stop_before_read = { "reports the cell's voltage", "lc709205f.stop_before_read", always = true },
    trusts_writes = { "ACKed but lost", "apa was left at 0" },
    unsigned_current = { "discharging as negative", "(number) 6403" },
    unsigned_temperature = { "below freezing", "(number) 6538." },
    waits_for_alarmb = { "while ALARMB stays low", 'no line matching "voltage_mv' },
  },
}

for _, family in ipairs(names.keys(families)) do
  describe(family .. " reference firmware", function()
    local box = Sandbox.for_each_test()
    local variants = families[family]

    local function run_variant(name, ...)
      return box:expect(1, "run", ("%s/scripts/%s/firmware"):format(Sandbox.checkout, family), "--firmware",
        gaugerig.fixture(("%s/%s.so"):format(family, name)), ...)
    end

    for _, name in ipairs(names.keys(variants)) do
      it(name .. " fails for its own reason", function()
        expect.contains(run_variant(name, "--filter", variants[name][1]), variants[name][2])
      end)
    end

    it("has no variant that is missing from this list", function()
      for _, entry in ipairs(core.list_directory(("%s/fixtures/firmware/%s/bugs"):format(Sandbox.checkout, family))) do
        local name = entry:match "^(.*)%.c$"
        assert(not name or variants[name], entry)
      end
    end)

    it("has, for each scenario, a variant that fails it for that scenario's reason", function()
      local can_fail = {}
      for name, variant in pairs(variants) do
        local tap = run_variant(name, "--tap", "--filter", variant.always and variant[1] or "firmware")
        for outcome, scenario in tap:gmatch "\n([not ]*)ok %d+ %- ([^\n]+)" do
          can_fail[scenario] = can_fail[scenario] or outcome ~= ""
        end
      end
      local never_fail = {}
      for scenario, failed in pairs(can_fail) do
        if not failed then table.insert(never_fail, scenario) end
      end
      assert.truthy(next(can_fail))
      assert.same({}, never_fail)
    end)
  end)
end
