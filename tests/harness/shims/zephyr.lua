-- The Zephyr shim. Codes and limits are those of the sources that docs/internals/firmware.md names.
local Sandbox = require "sandbox"
local bench = require "shim_bench"

local assert_reads_voltage, time_ms = bench.assert_reads_voltage, bench.time_ms

-- The host's numbers for these names.
local EIO, EAGAIN, EBUSY, EINVAL, ENOSPC, ENOSYS, ENOTSUP = 5, 11, 16, 22, 28, 38, 95

local ACTIVE_LOW, OPEN_DRAIN, PULL_UP, INPUT, OUTPUT = 1, 6, 1 << 4, 1 << 16, 1 << 17
local INIT_HIGH, INIT_LOGICAL = 1 << 19, 1 << 20
local ENABLE, LOGICAL, EDGE, LOW, HIGH = 1 << 22, 1 << 23, 1 << 24, 1 << 25, 1 << 26
local ALARM_PIN = 32 + 2

local here = Sandbox.checkout .. "/tests/harness/shims/zephyr"
local probe = bench.build("zephyr", here .. "/probe.cpp", here .. "/driver.c", "-I" .. here)

describe("the Zephyr shim", function()
  local box = Sandbox.for_each_test()
  local rig, cell, gauge, fw

  before_each(function() rig, gauge, cell = bench.power_on() end)

  it("runs the example, which follows the cell and drops a bad CRC", function()
    local example = bench.build("zephyr", Sandbox.checkout .. "/examples/hal/zephyr/main.c")
    bench.assert_example_works(box:write("example.so", example),
      { kind = "bad_crc", chip = gauge, register = "cell_voltage" }, "<err> battery: read failed")
  end)

  describe("with a driver", function()
    before_each(function()
      fw = bench.boot(box:write("probe.so", probe), { [40] = gauge:pin "ALARMB" })
      fw:pin(ALARM_PIN):set(1)
      rig:run "1s"
    end)

    it("starts devices in order before main, and again after a reset", function()
      local boot = "early\ndriver: first on i2c0, alarm on gpio1.2\ndriver: broken on i2c1, alarm on none.0\n"
        .. "late\nmain first=1 broken=0\n"
      fw:reset()
      rig:run "1s"
      assert.equal(boot:rep(2), (fw:output():gsub("%[00:00:00%.%d%d%d,%d%d%d%] <inf> ", "")))
    end)

    it("passes sensor and fuel-gauge calls to the driver", function()
      assert.near(cell:state().voltage_mv + 7, fw:call "sensor_mv", 2)
      fw:call("print_fuel_gauge", { returns = "void" })
      assert.equal(("%d 3700000 0 %d"):format(-ENOTSUP, -ENOSYS), fw:output():match "gauge ([^\n]*)")
    end)

    for _, case in ipairs {
      { kind = "nack_address", takes_ms = 0 },
      { kind = "nack_data", takes_ms = 0 },
      { kind = "arbitration_lost", takes_ms = 0 },
      { kind = "stretch", duration = "510ms", takes_ms = 500 },
      { kind = "stuck_scl", duration = "510ms", takes_ms = 500 },
      { kind = "stuck_sda", takes_ms = 500 },
    } do
      it(("gives -EIO for %s after %d ms, and then works"):format(case.kind, case.takes_ms), function()
        rig:inject { kind = case.kind, duration = case.duration }
        local took_ms, result = time_ms "read_voltage"
        assert.equal(-EIO, result)
        assert.near(case.takes_ms, took_ms, 1)
        assert_reads_voltage "read_voltage"
      end)
    end

    it("sits out a stretch of under 500 ms", function()
      rig:inject { kind = "stretch", duration = "490ms" }
      assert_reads_voltage "read_voltage"
    end)

    it("cannot recover a bus whose SCL is held", function()
      local fault = rig:inject { kind = "stuck_scl" }
      assert.equal(-EIO, fw:call "read_voltage")
      assert.equal(-EBUSY, fw:call "recover")
      fault:clear()
      assert.equal(0, fw:call "recover")
    end)

    it("runs at 100 or 400 kHz and refuses other settings", function()
      assert.near(0.6, time_ms "read_voltage", 0.03)
      assert.equal(0, fw:call("configure", 0x10 | 2 << 1))
      assert.equal(-EINVAL, fw:call("configure", 0x10 | 3 << 1))
      assert.equal(-EINVAL, fw:call("configure", 0x11 | 1 << 1))
      assert.near(0.17, time_ms "read_voltage", 0.03)
    end)

    it("joins messages, up to 16 bytes", function()
      assert_reads_voltage("read_in_pieces", 0x01)
      assert.equal(0, fw:call("burst_write", 0x0B, 0x14, 3300, 3))
      assert.equal(3300, gauge:peek(0x14))
      assert.equal(-EIO, fw:call("burst_write", 0x50, 0, 0, 15))
      assert.equal(-ENOSPC, fw:call("burst_write", 0x50, 0, 0, 16))
    end)

    it("refuses a 10-bit address and lets go of the bus", function()
      rig:expect_violation "lc709205f.crc_not_read"
      assert.equal(-ENOTSUP, fw:call("read_in_pieces", 0x09))
      assert.truthy(gauge:read "cell_voltage")
    end)

    it("updates only the masked bits, and writes only a change", function()
      gauge:write(0x14, 0x0CA5)
      rig:allow_violation "lc709205f.crc_not_read"
      assert.equal(0, fw:call("update_byte", 0x14, 0x0F, 0xF5))
      assert.equal("read", bench.last_transfer().direction)
      rig:inject { kind = "lost_write", direction = "write" }
      assert.equal(0, fw:call("update_byte", 0x14, 0x0F, 0xF3))
      assert.same({ 0x14, 0xA3 }, bench.last_transfer().written)
    end)

    it("drives an active-low output", function()
      fw:call("pin_configure", 5, OUTPUT | INIT_HIGH | INIT_LOGICAL | ACTIVE_LOW)
      assert.equal(0, fw:pin(37):get())
      fw:call("pin_set", 5, 0)
      assert.equal(1, fw:pin(37):get())
      fw:call("pin_toggle", 5)
      assert.equal(0, fw:pin(37):get())
    end)

    it("reads pull-ups and open drains, and reads low without GPIO_INPUT", function()
      fw:call("pin_configure", 6, INPUT | PULL_UP)
      assert.equal(1, fw:call("pin_get", 6))
      fw:call("pin_configure", 7, INPUT | OUTPUT | INIT_HIGH | OPEN_DRAIN)
      assert.equal(0, fw:pin(39):get())
      fw:call("pin_configure", 8, INPUT | OUTPUT | INIT_HIGH | OPEN_DRAIN)
      assert.equal(1, fw:call("pin_get", 8))
      fw:call("pin_set", 8, 0)
      assert.equal(0, gauge:pin("ALARMB"):get())
      fw:call("pin_configure", 9, OUTPUT | INIT_HIGH)
      assert.equal(0, fw:call("pin_get", 9))
    end)

    local function pulse() return bench.pulse(ALARM_PIN) end

    for _, case in ipairs {
      { "the edge to active", LOGICAL | HIGH, { 1, 1 } },
      { "the rising edge", HIGH, { 0, 1 } },
      { "both edges", LOW | HIGH, { 1, 2 } },
    } do
      it("calls back on " .. case[1] .. " of an active-low pin", function()
        fw:call("watch_alarm", ENABLE | EDGE | case[2], 0)
        assert.same(case[3], pulse())
        assert.truthy(fw:output():find "work in_isr=0")
        assert.equal(0, fw:call "remove_callback")
        assert.equal(-EINVAL, fw:call "remove_callback")
        assert.equal(case[3][2], pulse()[2])
      end)
    end

    it("repeats a level interrupt until it is disabled, even if the level came first", function()
      fw:call("watch_alarm", ENABLE | LOW, 3)
      assert.same({ 3, 3 }, pulse())
      fw:pin(ALARM_PIN):set(0)
      fw:call("watch_alarm", ENABLE | LOW, 5)
      assert.equal(5, fw:get "interrupt_count")
    end)

    it("holds an interrupt until the outer irq_unlock", function()
      fw:call("watch_alarm", ENABLE | EDGE | LOW, 0)
      local outer, inner = fw:call "lock", fw:call "lock"
      fw:call("unlock", inner, { returns = "void" })
      assert.same({ 0, 0 }, pulse())
      fw:call("unlock", outer, { returns = "void" })
      assert.equal(1, fw:get "interrupt_count")
    end)

    it("takes a semaphore that a callback gave, and times out otherwise", function()
      fw:call("watch_alarm", ENABLE | EDGE | LOW | HIGH, 0)
      pulse()
      assert.equal(0, fw:call("take_ms", 50))
      assert.equal(-EBUSY, fw:call("take_ms", 0))
      local took_ms, result = time_ms("take_ms", 50)
      assert.equal(-EAGAIN, result)
      assert.near(50, took_ms, 0.1)
    end)

    it("sleeps for no less than it is asked to", function()
      local took_ms = time_ms("sleep_ms", 250)
      assert.near(250.035, took_ms, 0.035)
      assert.near(rig:now_s() * 1000, fw:call "uptime_ms", 1.1)
    end)

    it("runs delayed work once, unless it is cancelled", function()
      local function runs_after_ms(ms)
        fw:call("sleep_ms", ms)
        return select(2, fw:output():gsub("work", ""))
      end
      assert.same({ 1, 0 }, { fw:call("schedule_ms", 100), (fw:call("schedule_ms", 10)) })
      assert.same({ 0, 1, 1 }, { runs_after_ms(99), runs_after_ms(2), runs_after_ms(200) })
      fw:call("schedule_ms", 10)
      fw:call "cancel"
      assert.equal(1, runs_after_ms(20))
    end)

    it("gives the CRCs of Zephyr's own tests, and orders bytes", function()
      assert.equal(0x92, fw:call("crc", "\xBE\xEF", 0x31, 0xFF, false))
      assert.equal(0x76, fw:call("crc", "\x07\x3F", 0xE0, 0xFF, true))
      fw:call("print_bytes", { returns = "void" })
      assert.equal("01 02 03 04 05 06 07\n102 30201 -2\n", fw:output():match "<wrn> probe: bytes\n(.*)")
    end)
  end)
end)
