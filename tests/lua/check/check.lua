local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local drivers = require "drivers"
local expect = require "expect"
local gaugerig = require "gaugerig"
local names = require "gaugerig.names"

describe("gaugerig check", function()
  local box = Sandbox.for_each_test()

  local function variant(name) return gaugerig.fixture("lc709205f/" .. name .. ".so") end
  local function check(status, firmware, ...)
    return box:expect(status, "check", "--chip", "lc709205f", firmware, ...)
  end

  it("finds nothing in the careful firmware, with one fault or several #long", function()
    local output = check(0, variant "careful", "--repeats", "1", "--random", "200")
    local reached, total = output:match "(%d+) of (%d+) cases reached"
    assert.is_true(tonumber(reached) > 1000 and reached == total, output)
    expect.lacks(output, "Not judged")
  end)

  -- The finding, and whether it takes the sweep.
  local variants = {
    alarm_needs_pin = { "alarm_not_cleared" },
    alarm_never_cleared = { "alarm_not_cleared" },
    crc_ignored = { "uses_corrupt_data", true },
    crc_not_read = { "lc709205f.crc_not_read" },
    crc_without_address = { "lc709205f.write_crc_wrong" },
    failed_read_is_zero = { "false_reading", true },
    halts_if_not_found = { "stalls_after_failed_transfer" },
    halts_on_write_error = { "stalls_after_failed_transfer", true },
    misses_gauge_reset = { "settings_after_chip_reset" },
    no_bus_recovery = { "stalls_after_stuck_sda", true },
    no_timeout = { "hang", true },
    repeats_last_reading = { "reading_without_chip" },
    restarts_gauge_at_boot = { "harmful_write" },
    short_timeout = { "stalls_after_slow_chip" },
    stop_before_read = { "lc709205f.stop_before_read" },
    trusts_writes = { "settings_after_lost_write", true },
    unsigned_current = { "current_wraps" },
    unsigned_temperature = { "temperature_wraps" },
    waits_for_alarmb = { "stalls_during_alarm" },
  }
  for _, name in ipairs(names.keys(variants)) do
    it(("finds %s, with scenarios that only it fails%s"):format(name, variants[name][2] and " #long" or ""), function()
      local id, needs_sweep = table.unpack(variants[name])
      local output = check(1, variant(name), "--repeats", needs_sweep and "1" or "0")
      expect.contains(output, "FOUND  " .. id .. ",")
      assert.is_true(tonumber(output:match "(%d+) new finding") <= 2, output)
      expect.contains(box:expect(1, "run", "findings"), "\n0 passed")
      box:expect(0, "run", "findings", "--firmware", variant "careful")
    end)
  end

  local function build_driver(...)
    box:expect(0, "cc", "-o", "d.so", drivers.path "styles.c", ...)
    return "d.so"
  end

  for _, style in ipairs { "RETRY", "SKIP", "LOG_AND_SET_UP", "PRINT_STATUS" } do
    it("finds nothing in a correct driver of the style " .. style .. " #long", function()
      expect.lacks(check(0, build_driver("-DSTYLE=" .. style), "--repeats", "2"), "Not judged")
      assert.is_nil(core.file_kind(box:path "findings"))
    end)
  end

  it("does not judge what it cannot see, and sees a variable whether or not it is watched", function()
    local firmware = box:firmware([[#include "lc.h"
      int main(void) { for (uint16_t mv;; delay_ms(1000)) if (lc_ready()) lc_read(VOLT, &mv); }]],
      "-I" .. drivers.path "")
    local output = check(0, firmware, "--repeats", "0")
    expect.contains(output, "Not judged: what it makes of cell voltage, which no output follows.")
    expect.contains(check(0, build_driver "-DSILENT", "--repeats", "0"), "the variable voltage_mv: cell voltage, in mV")
    expect.lacks(check(0, "d.so", "--repeats", "1", "--watch", "voltage_mv"), "Not judged")
    expect.contains(check(2, "d.so", "--watch", "volts"), 'exports no variable "volts"')
  end)

  it("takes the meter's stages with its rig file #long", function()
    local function check_meter(status, name)
      return box:expect(status, "check", "--rig", gaugerig.fixture "tida-01546.rig", "--repeats", "0",
        gaugerig.fixture("meter/" .. name .. ".so"))
    end
    expect.contains(check_meter(0, "careful"), "0 new findings")
    expect.contains(check_meter(1, "monitor_started_once"), "FOUND  settings_after_chip_reset")
  end)

  it("does not judge corrupt data from a chip with no CRC, unless the firmware reads twice #long", function()
    local gap = "Not judged: corrupt data from the bq35100"
    expect.contains(drivers.check(box, 0, "bq_runs_once.c", "--repeats 1"), gap)
    expect.lacks(drivers.check(box, 0, "bq_lamp.c", "--repeats 1"), gap)
  end)

  it("does not blame firmware that reads a flash write back, when a part of that write is lost", function()
    local firmware = box:firmware [[
      #define SEND(...) gr_i2c_transfer(0x55, (uint8_t[]){__VA_ARGS__}, sizeof (uint8_t[]){__VA_ARGS__}, 0, 0)
      int main(void) { for (uint8_t r[3];;) {
        gr_delay_us(2000000);
        if (SEND(0x3E, 0x36, 0x40) || gr_i2c_transfer(0x55, (uint8_t[]){0x3E}, 1, r, 3) || r[2] == 0x5A) continue;
        SEND(0x3E, 0x36, 0x40, 0x5A); SEND(0x60, 0x2F); SEND(0x61, 5); } }]]
    for register, nth in pairs { mac_data_sum = 1, manufacturer_access_control = 2 } do
      box:write("s.lua", ([[it("x", function() require("gaugerig").check { firmware = %q, chips = { "bq35100" },
        faults = { { kind = "lost_write", chip = "bq35100", register = %q, nth = %d } } } end)]])
        :format(firmware, register, nth))
      expect.contains(box:expect(0, "run", "s.lua"), "1 passed")
    end
  end)

  it("fails firmware that never addresses the chip, or crashes", function()
    expect.contains(check(1, box:firmware "int main(void) { gr_sleep_us(GR_FOREVER); }"), "no_traffic")
    expect.contains(check(1, box:firmware [[int main(void) { for (uint8_t r[3];; gr_delay_us(1000000))
      assert(gr_i2c_transfer(0x0B, (uint8_t[]){0x11}, 1, r, 3) == 0); }]], "--repeats", "0"), "FOUND  crash")
    expect.contains(check(2, "absent.so"), "cannot load the firmware absent.so")
  end)

  it("gives each case fresh statics and a fresh rand(), though cases share a process", function()
    local output = check(0, box:firmware [[static int boot_count; int main(void) {
      const int first = rand(); srand(1); assert(first == rand() && boot_count++ == 0);
      for (uint8_t r[3];; gr_delay_us(1000000))
        if (gr_i2c_transfer(0x0B, (uint8_t[]){0x11}, 1, r, 3) == GR_I2C_BUS_STUCK) gr_i2c_recover(); }]])
    expect.contains(output, "0 new findings")
  end)

  it("leaves nothing on the stack for the next case to find", function()
    expect.contains(check(1, box:firmware [[static void poll(void) { volatile uint8_t deep[8192];
        if (gr_i2c_transfer(0x0B, (uint8_t[]){0x06}, 1, (uint8_t *)deep, 3) == GR_I2C_BUS_STUCK) gr_i2c_recover();
        assert(deep[0] != 0 || deep[1] != 0); }
      int main(void) { for (;; gr_delay_us(1000000)) poll(); }]], "--repeats", "1"), "FOUND  crash")
    box:expect(1, "run", "findings/crash.lua")
  end)

  it("starts a new process before what firmware never frees adds up", function()
    local firmware = box:firmware [[#include <string.h>
      #include <unistd.h>
      void *volatile kept;
      int main(void) { kept = memset(aligned_alloc(64, 4 << 20), 1, 4 << 20);
        FILE *log = fopen("boots", "a"); fprintf(log, "%d\n", getpid()); fclose(log);
        for (uint8_t r[3];; gr_delay_us(1000000))
          if (gr_i2c_transfer(0x0B, (uint8_t[]){0x11}, 1, r, 3) == GR_I2C_BUS_STUCK) gr_i2c_recover(); }]]
    check(0, firmware, "--repeats", "1")
    -- Two boots stay within the limit, and the case after them may be a corrupt read, which takes eight.
    local boot_counts = {}
    for pid in box:read "boots":gmatch "%d+" do
      boot_counts[pid] = (boot_counts[pid] or 0) + 1
      assert.is_true(boot_counts[pid] <= 10)
    end
    assert.is_not_nil(next(boot_counts))
  end)

  it("reports no finding that only an earlier case in its process brought about", function()
    local output = check(0, box:firmware [[int main(void) { for (uint8_t r[3], is_late = getenv("SPOILT") != 0;;) {
      const int status = gr_i2c_transfer(0x0B, (uint8_t[]){0x11}, 1, r, 3);
      if (status == GR_I2C_BUS_STUCK) gr_i2c_recover();
      if (status == GR_I2C_ARBITRATION_LOST) setenv("SPOILT", "1", 1);
      assert(!is_late || status != GR_I2C_BUS_STUCK);
      gr_delay_us(1000000); } }]])
    expect.contains(output, "0 new findings")
  end)

  it("shrinks a bug that takes two faults to those two", function()
    local output = check(1, box:firmware [[int main(void) { for (uint8_t r[3], seen = 0;; gr_delay_us(1000000)) {
      const int status = gr_i2c_transfer(0x0B, (uint8_t[]){0x11}, 1, r, 3);
      if (status == GR_I2C_BUS_STUCK) gr_i2c_recover();
      seen |= (status == GR_I2C_NACK_DATA) | (status == GR_I2C_ARBITRATION_LOST) << 1;
      assert(seen != 3); } }]], "--random", "400")
    assert.equal(1, select(2, output:match "FOUND  crash, after ([^,]*)":gsub(" and ", "")))
  end)

  it("works on a Linux program", function()
    box:write("p", "#!/bin/sh\n/usr/sbin/i2cget -y 1 0x0b 0x11 w; sleep 9999999")
    box:shell "chmod +x p"
    expect.contains(check(1, "./p", "--repeats", "0"), "FOUND  lc709205f.crc_not_read")
  end)

  it("works on an AVR image", function()
    box:write("a.c", [[#include <avr/io.h>
      static void step(char bits) { TWCR = 0x84 | bits; while (!(TWCR & 0x80)); }
      int main(void) { TWBR = 72; step(0x20); TWDR = 0x16; step(0); TWDR = 0x70; step(0);
        TWCR = 0x94; SMCR = 1; asm("sleep"); }]])
    box:shell "avr-gcc -Os -mmcu=atmega328p -o a.elf a.c"
    local output = check(1, "a.elf", "--repeats", "0", "--timeout", "20s")
    expect.contains(output, "FOUND  lc709205f.prohibited_register")
    expect.lacks(output, "the time ran out")
  end)

  it("splits its cases among shards, which share a baseline and write JUnit", function()
    local function count_cases(status, ...)
      return tonumber(check(status, variant "halts_if_not_found", "--repeats", "0", ...):match "of (%d+) cases")
    end
    local whole = count_cases(0, "--baseline", "b", "--accept")
    local first = count_cases(0, "--baseline", "b", "--shard", "1/2")
    assert.equal((whole + 1) // 2, first)
    assert.equal(whole - first, count_cases(0, "--baseline", "b", "--shard", "2/2"))

    count_cases(1, "--shard", "2/2", "--junit", "j.xml")
    local function query(path) return box:xpath("j.xml", ("string(%s)"):format(path)) end
    expect.contains(query "//testcase[failure]/@name", "stalls_after_failed_transfer")
    expect.contains(query "//failure", "Repeat with: gaugerig run findings/")
    expect.contains(query "//testcase[not(failure | skipped)]/@name", "shard 2/2")
    expect.contains(check(2, variant "careful", "--junit", "absent/j.xml"), "there is no directory absent")
  end)

  it("fails only on what its baseline lacks, and keeps edited files", function()
    local function with_baseline(status, name, ...)
      return check(status, variant(name), "--repeats", "0", "--baseline", "b", ...)
    end
    box:write("b", "gaugerig-baseline 1\r\n# ours\r\n")
    box:write("findings/harmful_write.lua", "-- mine")
    with_baseline(0, "restarts_gauge_at_boot", "--accept")
    expect.contains(box:read "b", "# ours\nharmful_write lc709205f.change_of_the_parameter  # It writes")
    assert.equal("-- mine", box:read "findings/harmful_write.lua")
    expect.contains(with_baseline(0, "restarts_gauge_at_boot"), "0 new findings, 1 known")
    with_baseline(1, "unsigned_current")
    box:write("b", "gaugerig-baseline 3\n")
    expect.contains(with_baseline(2, "careful"), "b:1: this is version 3")
  end)
end)
