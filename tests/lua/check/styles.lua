-- Firmware in many styles. Each must pass as it is, and give just its own findings once a bug is planted in it.
local Sandbox = require "sandbox"
local drivers = require "drivers"

local VOLTAGE, TEMPERATURE = ", lc709205f.cell_voltage", ", lc709205f.cell_temperature"
local STALLS, ZERO, CORRUPT = "stalls_after_failed_transfer", "false_reading" .. VOLTAGE, "uses_corrupt_data" .. VOLTAGE
local STALE = "reading_without_chip" .. VOLTAGE
local NO_REINIT, LOST_WRITE = "settings_after_chip_reset, lc709205f.apa", "settings_after_lost_write, lc709205f.apa"

-- A bug is its macro and its findings, and how many of each transfer must be swept to show it.
local styles = {
  { "bq_always_on.c",
    { "GIVES_UP", STALLS },
    { "NO_RESTART", "frozen_after_chip_reset, bq35100.accumulated_capacity" },
    { "UNSIGNED_CURRENT", "current_wraps, bq35100.current" },
    { "UNSIGNED_TOTAL", "accumulated_charge_wraps, bq35100.accumulated_capacity" },
    { "ZERO_ON_ERROR", "false_reading, bq35100.voltage" } },
  { "lc_adaptive.c -DAWAKE_S=120" },
  { "lc_boot_delay.c -DBOOT_MS=2000",
    { "GIVES_UP", STALLS },
    { "NO_REINIT", NO_REINIT },
    { "SWAPPED", "bytes_swapped" .. VOLTAGE },
    { "TRUSTS_WRITES", LOST_WRITE, repeats = 1 },
    { "WRONG_REGISTER", "wrong_unit, lc709205f.ite" },
    { "ZERO_ON_ERROR", ZERO } },
  { "lc_boot_delay.c -DBOOT_MS=30000", { "GIVES_UP", STALLS } },
  { "lc_csv_logger.c",
    { "KELVIN", "wrong_unit" .. TEMPERATURE },
    { "UNSIGNED_TEMP", "temperature_wraps" .. TEMPERATURE },
    { "ZERO_ON_ERROR", ZERO } },
  { "lc_csv_logger.c -DPERIOD_S=3600",
    { "CRC_RSOC", "uses_corrupt_data, lc709205f.rsoc", repeats = 1 },
    { "STALE", ZERO, STALE } },
  { "lc_deep_sleep.c",
    { "NO_BUS_RECOVERY", "stalls_after_stuck_sda", repeats = 1 },
    { "NO_SETUP_CHECK", "gauge_never_set_up, lc709205f.ic_power_mode" },
    { "RESTARTS_ESTIMATE", "estimate_restarted, lc709205f.initial_rsoc" },
    { "ZERO_ON_ERROR", ZERO } },
  { "lc_fast_loop.c",
    { "GIVES_UP", STALLS },
    { "WRAP_32", "clock_wraps" },
    { "WRAP_US", "stops_polling" .. VOLTAGE } },
  { "lc_freertos.c --hal esp-idf", { "MUTEX_LEAK", STALLS } },
  { "lc_freertos.c --hal esp-idf -DONE_TASK", { "ZERO_ON_ERROR", ZERO } },
  { "lc_getters.c", { "UNSIGNED_CURRENT", "current_wraps, lc709205f.dynamic_cell_current" } },
  { "lc_getters.c -DVOLTAGE_ONLY", { "SENTINEL_PRINTED", ZERO } },
  { "lc_last_good.c",
    { "FIRST_VALUE_FOR_EVER", "frozen_reading" .. VOLTAGE },
    { "FROZEN_AFTER_ERROR", "frozen_after_failed_transfer" .. VOLTAGE },
    { "STALE", STALE } },
  { "lc_last_good.c -DMARK=1" },
  { "lc_last_good.c -DMARK=2" },
  { "lc_led.c", { "CRC_VOLT", CORRUPT, repeats = 1 }, { "GIVES_UP", STALLS }, { "ZERO_ON_ERROR", ZERO, repeats = 2 } },
  { "lc_shared_bus.c", { "GIVES_UP", STALLS } },
  { "lc_shared_bus.c -DSCAN" },
}

for _, style in ipairs(styles) do
  describe(("gaugerig check on %s #long"):format(style[1]), function()
    local box, most_repeats = Sandbox.for_each_test(), 1

    for _, bug in ipairs { table.unpack(style, 2) } do
      most_repeats = math.max(most_repeats, bug.repeats or 0)
      it("finds BUG_" .. bug[1], function()
        drivers.expect_findings(box, { table.unpack(bug, 2) }, style[1] .. " -DBUG_" .. bug[1],
          "--repeats " .. (bug.repeats or 0))
      end)
    end

    it("finds nothing without a bug", function()
      drivers.expect_findings(box, {}, style[1], "--repeats " .. most_repeats)
    end)
  end)
end
