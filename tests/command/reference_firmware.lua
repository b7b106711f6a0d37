-- Each buggy variant must fail for its own reason, and each firmware scenario must be able to fail.
local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local expect = require "expect"
local gaugerig = require "gaugerig"
local names = require "gaugerig.names"

-- For each variant: a scenario that catches it, and what that says. "always" marks one that fails nearly all
-- scenarios, which says nothing about the others.
local families = {
  charging = {
    bounce_restarts_timeouts = { "02 a loose plug", "charged_mah was 1." },
    counts_as_printed = { "09 a regulator", "highest_mv was 450" },
    low_level_in_10_bits = { "11 the product", "drained to 2500 mV" },
    low_range_ignored = { "08 a dead cell", "largest_charge_ma was 60" },
    ntc_setting_inverted = { "15 a cold", "charged_mah was" },
    ps2_taken_for_charger = { "#ports", "it took ps2 for dcp" },
    range_changed_while_on = { "10 a strong source", "largest_charge_ma was 60" },
    resumes_at_full_current = { "04 after", "largest_charge_ma was 30" },
    stale_phase = { "01 a short on VBUS", "after the short the cell took 0.0 mA" },
    stays_on_when_full = { "the note's example", "the charge did not end" },
    ticks_in_16_bits = { "13 a constant", "went on after 120 minutes" },
    trusts_vbus_interrupt = { "rises slowly", "once VBUS was up the cell took" },
  },
  lc709205f = {
    alarm_needs_pin = { "a dip that was over", 'no line matching "alarm=low_voltage"' },
    alarm_never_cleared = { "stops once the cell has recovered", "its flag latches until the host clears it" },
    crc_ignored = { "a flipped bit", "reported 3304 mV, but the cell was at 3816 mV" },
    crc_not_read = { "reports the cell's voltage", "lc709205f.crc_not_read", always = true },
    crc_without_address = { "reports the cell's voltage", "lc709205f.write_crc_wrong", always = true },
    failed_read_is_zero = { "nothing false while the gauge", "reported 0 mV" },
    halts_if_not_found = { "in the middle of a read", 'no line matching "voltage_mv' },
    halts_on_write_error = { "after a lost ACK", "status_bit was left at 0" },
    misses_gauge_reset = { "after a swap", "lc709205f.not_reinitialised" },
    no_bus_recovery = { "frees a stuck SDA", "-> bus_stuck" },
    no_timeout = { "SCL is held low", "it has no time-out" },
    repeats_last_reading = { "an old reading", "which it cannot have read" },
    restarts_gauge_at_boot = { "across a reset of the MCU", "RSOC jumped from 50 to 90 %" },
    settings_for_older_part = { "through a discharge", "Expected values to be near" },
    short_timeout = { "a stretch of 10 ms", "-> timeout" },
    stop_before_read = { "reports the cell's voltage", "lc709205f.stop_before_read", always = true },
    trusts_writes = { "ACKed but lost", "apa was left at 0" },
    unsigned_current = { "discharging as negative", "(number) 6403" },
    unsigned_temperature = { "below freezing", "(number) 6538." },
    waits_for_alarmb = { "while ALARMB stays low", 'no line matching "voltage_mv' },
  },
  meter = {
    checks_at_every_wake = { "spares the gauge's flash", "bq35100.flash_wear" },
    checks_too_often_for_eos = { "announces the end", "with no warning" },
    checksum_without_address = { "time to measure a pulse", "bq35100.bad_checksum", always = true },
    drops_ge_early = { "time to measure a pulse", "bq35100.ge_dropped_early", always = true },
    eos_alert_masked = { "announces the end", "with no warning" },
    flags_cleared_with_zero = { "a leak in standby", "still reported after the leak ended" },
    keys_in_flash_order = { "arrives sealed", "bq35100.write_while_sealed" },
    leaves_gauge_on = { "off between checks", "GE is still high", also = "ten years of seasons" },
    monitor_started_once = { "after the monitor is reset", 'no line matching "overcurrent"' },
    never_saves_total = { "across a reset of the MCU", "Expected values to be near" },
    radio_in_eos_window = { "time to measure a pulse", "bq35100.pulse_in_eos_window", always = true },
    reads_before_ready = { "a manganese cell", "bq35100.result_not_ready", always = true },
    samples_under_load = { "a manganese cell", "bq35100.soh_sample_under_load", always = true },
    trusts_flash_write = { "after flash_write_failed", "Expected objects to be the same" },
    trusts_one_read = { "a flipped bit", "but the cell rests at" },
    trusts_stop = { "ACKed but lost", "bq35100.ge_dropped_early" },
    unsigned_total = { "to within 1 %", "(number) 429" },
  },
}

for _, family in ipairs(names.keys(families)) do
  describe(family .. " reference firmware", function()
    local box = Sandbox.for_each_test()
    local variants = families[family]

    local function run_variant(name, ...)
      return box:gaugerig("run", ("%s/scripts/%s/firmware"):format(Sandbox.checkout, family), "--firmware",
        gaugerig.fixture(("%s/%s.so"):format(family, name)), ...)
    end

    for _, name in ipairs(names.keys(variants)) do
      it(name .. " fails for its own reason", function()
        local status, output = run_variant(name, "--filter", variants[name][1])
        assert.equal(1, status, output)
        expect.contains(output, variants[name][2])
        if variants[name].also then assert.equal(1, (run_variant(name, "--filter", variants[name].also))) end
      end)
    end

    it("has no variant that is missing from this list", function()
      for _, entry in ipairs(core.list_directory(("%s/fixtures/firmware/%s/bugs"):format(Sandbox.checkout, family))) do
        local name = entry:match "^(.*)%.c$"
        assert(not name or variants[name], entry)
      end
    end)

    it("has, for each short scenario, a variant that fails it for that scenario's reason", function()
      local can_fail, taps = {}, {}
      for name, variant in pairs(variants) do
        taps[name] = select(2, run_variant(name, "--tap", "--exclude", "#slow", "--filter",
          variant.always and variant[1] or "firmware"))
      end
      -- No firmware can fail a row that only the pack meets.
      taps.pack = family == "charging" and select(2, run_variant("careful", "--tap", "--set", "protection=false"))
        or nil
      for _, tap in pairs(taps) do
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
